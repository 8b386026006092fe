// The molecules of the metals' force fields.
#ifndef SIMPIPE_METALS
#define SIMPIPE_METALS

molecule{ name = "Al"; atom[0]{ type = "Al"; position(0, 0, 0); } }
molecule{ name = "Ni"; atom[0]{ type = "Ni"; position(0, 0, 0); } }
molecule{ name = "Cu"; atom[0]{ type = "Cu"; position(0, 0, 0); } }
molecule{ name = "Rh"; atom[0]{ type = "Rh"; position(0, 0, 0); } }
molecule{ name = "Pd"; atom[0]{ type = "Pd"; position(0, 0, 0); } }
molecule{ name = "Ag"; atom[0]{ type = "Ag"; position(0, 0, 0); } }
molecule{ name = "Ir"; atom[0]{ type = "Ir"; position(0, 0, 0); } }
molecule{ name = "Pt"; atom[0]{ type = "Pt"; position(0, 0, 0); } }
molecule{ name = "Au"; atom[0]{ type = "Au"; position(0, 0, 0); } }
molecule{ name = "Pb"; atom[0]{ type = "Pb"; position(0, 0, 0); } }
molecule{ name = "Fe"; atom[0]{ type = "Fe"; position(0, 0, 0); } }
molecule{ name = "Mo"; atom[0]{ type = "Mo"; position(0, 0, 0); } }
molecule{ name = "Ta"; atom[0]{ type = "Ta"; position(0, 0, 0); } }
molecule{ name = "W"; atom[0]{ type = "W"; position(0, 0, 0); } }
molecule{ name = "Mg"; atom[0]{ type = "Mg"; position(0, 0, 0); } }
molecule{ name = "Co"; atom[0]{ type = "Co"; position(0, 0, 0); } }
molecule{ name = "Ti"; atom[0]{ type = "Ti"; position(0, 0, 0); } }
molecule{ name = "Zr"; atom[0]{ type = "Zr"; position(0, 0, 0); } }

#endif
