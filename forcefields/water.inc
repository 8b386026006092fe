// The molecules of the Water force field. A water has its dipole along z and its hydrogens in the y-z plane, as in
// OpenMD, so that the orientations in its files mean the same here.
#ifndef SIMPIPE_WATER
#define SIMPIPE_WATER

// O-H 1 A, H-O-H 109.47 degrees
molecule{
  name = "SPC";
  atom[0]{ type = "O_SPC"; position(0, 0, -0.06461); }
  atom[1]{ type = "H_SPC"; position(0, 0.81649, 0.51275); }
  atom[2]{ type = "H_SPC"; position(0, -0.81649, 0.51275); }
  rigidBody[0]{ members(0, 1, 2); }
}

molecule{
  name = "SPCE";
  atom[0]{ type = "O_SPCE"; position(0, 0, -0.06461); }
  atom[1]{ type = "H_SPCE"; position(0, 0.81649, 0.51275); }
  atom[2]{ type = "H_SPCE"; position(0, -0.81649, 0.51275); }
  rigidBody[0]{ members(0, 1, 2); }
}

// O-H 0.9572 A, H-O-H 104.52 degrees
molecule{
  name = "TIP3P";
  atom[0]{ type = "O_TIP3P"; position(0, 0, -0.06556); }
  atom[1]{ type = "H_TIP3P"; position(0, 0.75695, 0.52032); }
  atom[2]{ type = "H_TIP3P"; position(0, -0.75695, 0.52032); }
  rigidBody[0]{ members(0, 1, 2); }
}

molecule{
  name = "TIP4P";
  atom[0]{ type = "O_TIP4P"; position(0, 0, -0.06556); }
  atom[1]{ type = "H_TIP4P"; position(0, 0.75695, 0.52032); }
  atom[2]{ type = "H_TIP4P"; position(0, -0.75695, 0.52032); }
  atom[3]{ type = "EP_TIP4P"; position(0, 0, 0.08444); }
  rigidBody[0]{ members(0, 1, 2, 3); }
}

molecule{
  name = "TIP4P-FQ";
  atom[0]{ type = "O_TIP4P-FQ"; position(0, 0, -0.06556); }
  atom[1]{ type = "H_TIP4P-FQ"; position(0, 0.75695, 0.52032); }
  atom[2]{ type = "H_TIP4P-FQ"; position(0, -0.75695, 0.52032); }
  atom[3]{ type = "EP_TIP4P-FQ"; position(0, 0, 0.08444); }
  rigidBody[0]{ members(0, 1, 2, 3); }
  constrainTotalCharge = true;
}

molecule{
  name = "TIP4P-Ew";
  atom[0]{ type = "O_TIP4P-Ew"; position(0, 0, -0.06556); }
  atom[1]{ type = "H_TIP4P-Ew"; position(0, 0.75695, 0.52032); }
  atom[2]{ type = "H_TIP4P-Ew"; position(0, -0.75695, 0.52032); }
  atom[3]{ type = "EP_TIP4P-Ew"; position(0, 0, 0.05944); }
  rigidBody[0]{ members(0, 1, 2, 3); }
}

molecule{
  name = "TIP4P-2005";
  atom[0]{ type = "O_TIP4P-2005"; position(0, 0, -0.06556); }
  atom[1]{ type = "H_TIP4P-2005"; position(0, 0.75695, 0.52032); }
  atom[2]{ type = "H_TIP4P-2005"; position(0, -0.75695, 0.52032); }
  atom[3]{ type = "EP_TIP4P-2005"; position(0, 0, 0.08904); }
  rigidBody[0]{ members(0, 1, 2, 3); }
}

molecule{
  name = "TIP4P-Ice";
  atom[0]{ type = "O_TIP4P-Ice"; position(0, 0, -0.06556); }
  atom[1]{ type = "H_TIP4P-Ice"; position(0, 0.75695, 0.52032); }
  atom[2]{ type = "H_TIP4P-Ice"; position(0, -0.75695, 0.52032); }
  atom[3]{ type = "EP_TIP4P-Ice"; position(0, 0, 0.09214); }
  rigidBody[0]{ members(0, 1, 2, 3); }
}

molecule{
  name = "TIP5P";
  atom[0]{ type = "O_TIP5P"; position(0, 0, -0.06556); }
  atom[1]{ type = "H_TIP5P"; position(0, 0.75695, 0.52032); }
  atom[2]{ type = "H_TIP5P"; position(0, -0.75695, 0.52032); }
  atom[3]{ type = "EP_TIP5P"; position(0.57154, 0, -0.46971); }
  atom[4]{ type = "EP_TIP5P"; position(-0.57154, 0, -0.46971); }
  rigidBody[0]{ members(0, 1, 2, 3, 4); }
}

molecule{
  name = "TIP5P-E";
  atom[0]{ type = "O_TIP5P-E"; position(0, 0, -0.06556); }
  atom[1]{ type = "H_TIP5P"; position(0, 0.75695, 0.52032); }
  atom[2]{ type = "H_TIP5P"; position(0, -0.75695, 0.52032); }
  atom[3]{ type = "EP_TIP5P"; position(0.57154, 0, -0.46971); }
  atom[4]{ type = "EP_TIP5P"; position(-0.57154, 0, -0.46971); }
  rigidBody[0]{ members(0, 1, 2, 3, 4); }
}

molecule{ name = "SSD"; atom[0]{ type = "SSD"; position(0, 0, 0); orientation(0, 0, 0); } }
molecule{ name = "SSD1"; atom[0]{ type = "SSD1"; position(0, 0, 0); orientation(0, 0, 0); } }
molecule{ name = "SSD_E"; atom[0]{ type = "SSD_E"; position(0, 0, 0); orientation(0, 0, 0); } }
molecule{ name = "SSD_RF"; atom[0]{ type = "SSD_RF"; position(0, 0, 0); orientation(0, 0, 0); } }

molecule{ name = "Na+"; atom[0]{ type = "Na+"; position(0, 0, 0); } }
molecule{ name = "K+"; atom[0]{ type = "K+"; position(0, 0, 0); } }
molecule{ name = "Cl-"; atom[0]{ type = "Cl-"; position(0, 0, 0); } }

#endif
