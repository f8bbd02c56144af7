// A tube of radius 1 that narrows to 0.4. x is the radius and y the axis.
// Mesh it with: gmsh -2 constriction.geo
h = 0.5;
Point(1) = {0, 0, 0, h};
Point(2) = {1, 0, 0, h};
Point(3) = {1, 2, 0, h};
Point(4) = {0.4, 2.8, 0, 0.6 * h};
Point(5) = {0.4, 3.2, 0, 0.6 * h};
Point(6) = {1, 4, 0, h};
Point(7) = {1, 7, 0, h};
Point(8) = {0, 7, 0, h};
For i In {1:8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1:8};
Plane Surface(1) = {1};

Physical Curve("inlet") = {1};
Physical Curve("wall") = {2:6};
Physical Curve("outlet") = {7};
Physical Curve("axis") = {8};
Physical Surface("fluid") = {1};
