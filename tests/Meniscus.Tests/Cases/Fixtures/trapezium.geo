// Area 1.5. The meshes come from: gmsh -2 trapezium.geo -format msh22|msh41 [-bin]
Point(1) = {0, 0, 0, 0.8}; Point(2) = {2, 0, 0, 0.8}; Point(3) = {1, 1, 0, 0.8}; Point(4) = {0, 1, 0, 0.8};
Line(1) = {1, 2}; Line(2) = {3, 2}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1, -2, 3, 4}; Plane Surface(1) = {1};
Physical Curve("floor") = {1}; Physical Curve("Slanted wall") = {-2};
Physical Surface("fluid") = {1}; Physical Surface("everything") = {1};
