// A plate with a hole, in µm. Mesh it with: gmsh -2 plate.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 200, 100};
Disk(2) = {100, 50, 0, 20};
BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
Mesh.MeshSizeMax = 7;
