// Straight united-atom alkanes for the TraPPE force field, all trans. Bends and torsions follow from the bonds.
#ifndef SIMPIPE_ALKANES
#define SIMPIPE_ALKANES

molecule{
  name = "methane";
  atom[0]{ type = "CH4"; position(0, 0, 0); }
}

molecule{
  name = "ethane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH3"; position(0.83874, 0, 1.29155); }
  bond{ members(0, 1); }
}

molecule{
  name = "propane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH2"; position(0.83874, 0, 1.29155); }
  atom[2]{ type = "CH3"; position(0, 0, 2.58311); }
  bond{ members(0, 1); }
  bond{ members(1, 2); }
}

molecule{
  name = "butane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH2"; position(0.83874, 0, 1.29155); }
  atom[2]{ type = "CH2"; position(0, 0, 2.58311); }
  atom[3]{ type = "CH3"; position(0.83874, 0, 3.87466); }
  bond{ members(0, 1); }
  bond{ members(1, 2); }
  bond{ members(2, 3); }
}

molecule{
  name = "pentane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH2"; position(0.83874, 0, 1.29155); }
  atom[2]{ type = "CH2"; position(0, 0, 2.58311); }
  atom[3]{ type = "CH2"; position(0.83874, 0, 3.87466); }
  atom[4]{ type = "CH3"; position(0, 0, 5.16621); }
  bond{ members(0, 1); }
  bond{ members(1, 2); }
  bond{ members(2, 3); }
  bond{ members(3, 4); }
}

molecule{
  name = "hexane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH2"; position(0.83874, 0, 1.29155); }
  atom[2]{ type = "CH2"; position(0, 0, 2.58311); }
  atom[3]{ type = "CH2"; position(0.83874, 0, 3.87466); }
  atom[4]{ type = "CH2"; position(0, 0, 5.16621); }
  atom[5]{ type = "CH3"; position(0.83874, 0, 6.45776); }
  bond{ members(0, 1); }
  bond{ members(1, 2); }
  bond{ members(2, 3); }
  bond{ members(3, 4); }
  bond{ members(4, 5); }
}

molecule{
  name = "heptane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH2"; position(0.83874, 0, 1.29155); }
  atom[2]{ type = "CH2"; position(0, 0, 2.58311); }
  atom[3]{ type = "CH2"; position(0.83874, 0, 3.87466); }
  atom[4]{ type = "CH2"; position(0, 0, 5.16621); }
  atom[5]{ type = "CH2"; position(0.83874, 0, 6.45776); }
  atom[6]{ type = "CH3"; position(0, 0, 7.74932); }
  bond{ members(0, 1); }
  bond{ members(1, 2); }
  bond{ members(2, 3); }
  bond{ members(3, 4); }
  bond{ members(4, 5); }
  bond{ members(5, 6); }
}

molecule{
  name = "octane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH2"; position(0.83874, 0, 1.29155); }
  atom[2]{ type = "CH2"; position(0, 0, 2.58311); }
  atom[3]{ type = "CH2"; position(0.83874, 0, 3.87466); }
  atom[4]{ type = "CH2"; position(0, 0, 5.16621); }
  atom[5]{ type = "CH2"; position(0.83874, 0, 6.45776); }
  atom[6]{ type = "CH2"; position(0, 0, 7.74932); }
  atom[7]{ type = "CH3"; position(0.83874, 0, 9.04087); }
  bond{ members(0, 1); }
  bond{ members(1, 2); }
  bond{ members(2, 3); }
  bond{ members(3, 4); }
  bond{ members(4, 5); }
  bond{ members(5, 6); }
  bond{ members(6, 7); }
}

molecule{
  name = "nonane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH2"; position(0.83874, 0, 1.29155); }
  atom[2]{ type = "CH2"; position(0, 0, 2.58311); }
  atom[3]{ type = "CH2"; position(0.83874, 0, 3.87466); }
  atom[4]{ type = "CH2"; position(0, 0, 5.16621); }
  atom[5]{ type = "CH2"; position(0.83874, 0, 6.45776); }
  atom[6]{ type = "CH2"; position(0, 0, 7.74932); }
  atom[7]{ type = "CH2"; position(0.83874, 0, 9.04087); }
  atom[8]{ type = "CH3"; position(0, 0, 10.33242); }
  bond{ members(0, 1); }
  bond{ members(1, 2); }
  bond{ members(2, 3); }
  bond{ members(3, 4); }
  bond{ members(4, 5); }
  bond{ members(5, 6); }
  bond{ members(6, 7); }
  bond{ members(7, 8); }
}

molecule{
  name = "decane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH2"; position(0.83874, 0, 1.29155); }
  atom[2]{ type = "CH2"; position(0, 0, 2.58311); }
  atom[3]{ type = "CH2"; position(0.83874, 0, 3.87466); }
  atom[4]{ type = "CH2"; position(0, 0, 5.16621); }
  atom[5]{ type = "CH2"; position(0.83874, 0, 6.45776); }
  atom[6]{ type = "CH2"; position(0, 0, 7.74932); }
  atom[7]{ type = "CH2"; position(0.83874, 0, 9.04087); }
  atom[8]{ type = "CH2"; position(0, 0, 10.33242); }
  atom[9]{ type = "CH3"; position(0.83874, 0, 11.62397); }
  bond{ members(0, 1); }
  bond{ members(1, 2); }
  bond{ members(2, 3); }
  bond{ members(3, 4); }
  bond{ members(4, 5); }
  bond{ members(5, 6); }
  bond{ members(6, 7); }
  bond{ members(7, 8); }
  bond{ members(8, 9); }
}

#endif
