// The molecules of the LJ force field.
#ifndef SIMPIPE_LJ
#define SIMPIPE_LJ

molecule{ name = "He"; atom[0]{ type = "He"; position(0, 0, 0); } }
molecule{ name = "Ne"; atom[0]{ type = "Ne"; position(0, 0, 0); } }
molecule{ name = "Ar"; atom[0]{ type = "Ar"; position(0, 0, 0); } }
molecule{ name = "Kr"; atom[0]{ type = "Kr"; position(0, 0, 0); } }

#endif
