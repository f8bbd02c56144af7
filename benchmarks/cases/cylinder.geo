// A cylinder of radius 0.5 and height 2. Refinement keeps a mesh's flat facets,
// so the section is a polygon with the circle's area rather than one inscribed in it.
n = 20;
r = 0.5 * Sqrt(2 * Pi / n / Sin(2 * Pi / n));
For i In {1:n}
  Point(i) = {r * Cos(2 * Pi * i / n), r * Sin(2 * Pi * i / n), 0, 0.25};
EndFor
For i In {1:n}
  Line(i) = {i, i % n + 1};
EndFor
Curve Loop(1) = {1:n};
Plane Surface(1) = {1};
Extrude {0, 0, 2} { Surface{1}; }
