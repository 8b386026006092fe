<!-- Cell sorting: a mixed aggregate of two types unmixes, with the more cohesive one inside -->
<CompuCell3D>
  <Potts>
    <Dimensions x="120" y="120" z="1"/>
    <Steps>10000</Steps>
    <!-- How much the cells' borders fluctuate -->
    <Temperature>9</Temperature>
    <!-- A site may copy itself onto any of its 8 nearest neighbours -->
    <NeighborOrder>2</NeighborOrder>
    <Boundary_x>Periodic</Boundary_x>
    <Boundary_y>Periodic</Boundary_y>
    <RandomSeed>1</RandomSeed>
  </Potts>

  <Plugin Name="CellType">
    <CellType TypeId="0" TypeName="Medium"/>
    <CellType TypeId="1" TypeName="Dark"/>
    <CellType TypeId="2" TypeName="Light"/>
  </Plugin>

  <!-- Each cell pays LambdaVolume * (volume - TargetVolume)^2 -->
  <Plugin Name="Volume">
    <TargetVolume>36</TargetVolume>
    <LambdaVolume>1.5</LambdaVolume>
  </Plugin>

  <!-- The cost of a pair of neighbouring sites of different cells. The lower it is, the more they stick. -->
  <Plugin Name="Contact">
    <Energy Type1="Dark" Type2="Dark">4</Energy>
    <Energy Type1="Dark" Type2="Light">11</Energy>
    <Energy Type1="Light" Type2="Light">10</Energy>
    <Energy Type1="Dark" Type2="Medium">18</Energy>
    <Energy Type1="Light" Type2="Medium">10</Energy>
    <NeighborOrder>2</NeighborOrder>
  </Plugin>

  <!-- A disc of square cells, each of a type drawn from the list -->
  <Steppable Type="BlobInitializer">
    <Region>
      <Center x="57" y="57" z="0"/>
      <Radius>45</Radius>
      <Width>6</Width>
      <Types>Dark,Light</Types>
    </Region>
  </Steppable>
</CompuCell3D>
