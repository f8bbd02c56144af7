// Volume 1. The meshes come from: gmsh -3 wedge.geo -format msh22|msh41 [-bin]
Point(1) = {0, 0, 0, 1.5}; Point(2) = {2, 0, 0, 1.5}; Point(3) = {0, 1, 0, 1.5};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1, 2, 3}; Plane Surface(1) = {1};
parts[] = Extrude {0, 0, 1} { Surface{1}; };
Physical Surface("floor") = {1}; Physical Surface("Slanted wall") = {parts[3]};
Physical Volume("fluid") = {parts[1]};
