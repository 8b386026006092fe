// The molecule of the GayBerne force field.
#ifndef SIMPIPE_MESOGEN
#define SIMPIPE_MESOGEN

molecule{ name = "Mesogen"; atom[0]{ type = "Mesogen"; position(0, 0, 0); orientation(0, 0, 0); } }

#endif
