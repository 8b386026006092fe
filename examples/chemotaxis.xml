<!-- Chemotaxis: amoebae crawl up the gradient of a signal that a fixed source secretes -->
<CompuCell3D>
  <Potts>
    <Dimensions x="150" y="80" z="1"/>
    <Steps>2000</Steps>
    <Temperature>12</Temperature>
    <NeighborOrder>2</NeighborOrder>
    <Boundary_y>Periodic</Boundary_y>
    <RandomSeed>1</RandomSeed>
    <FrameInterval>20</FrameInterval>
  </Potts>

  <Plugin Name="CellType">
    <CellType TypeId="0" TypeName="Medium"/>
    <CellType TypeId="1" TypeName="Amoeba"/>
    <!-- A frozen cell neither gains nor loses sites -->
    <CellType TypeId="2" TypeName="Source" Freeze=""/>
  </Plugin>

  <Plugin Name="Volume">
    <VolumeEnergyParameters CellType="Amoeba" TargetVolume="49" LambdaVolume="4"/>
  </Plugin>

  <Plugin Name="Contact">
    <Energy Type1="Amoeba" Type2="Medium">7</Energy>
    <Energy Type1="Amoeba" Type2="Amoeba">16</Energy>
    <Energy Type1="Amoeba" Type2="Source">12</Energy>
    <NeighborOrder>2</NeighborOrder>
  </Plugin>

  <!-- A positive Lambda climbs the gradient -->
  <Plugin Name="Chemotaxis">
    <ChemicalField Name="Signal">
      <ChemotaxisByType Type="Amoeba" Lambda="1200"/>
    </ChemicalField>
  </Plugin>

  <!-- The signal reaches about sqrt(D / decay) = 55 sites -->
  <Steppable Type="DiffusionSolverFE">
    <DiffusionField Name="Signal">
      <DiffusionData>
        <GlobalDiffusionConstant>3</GlobalDiffusionConstant>
        <GlobalDecayConstant>0.001</GlobalDecayConstant>
      </DiffusionData>
      <SecretionData>
        <Secretion Type="Source">0.1</Secretion>
      </SecretionData>
    </DiffusionField>
  </Steppable>

  <Steppable Type="UniformInitializer">
    <Region>
      <BoxMin x="20" y="4" z="0"/>
      <BoxMax x="60" y="80" z="1"/>
      <Width>7</Width>
      <Gap>9</Gap>
      <Types>Amoeba</Types>
    </Region>
    <Region>
      <BoxMin x="120" y="36" z="0"/>
      <BoxMax x="128" y="44" z="1"/>
      <Width>8</Width>
      <Types>Source</Types>
    </Region>
  </Steppable>
</CompuCell3D>
