<CompuCell3D>
  <Potts>
    <Dimensions x="140" y="140" z="1"/>
    <Steps>1500</Steps>
    <Temperature>10</Temperature>
    <NeighborOrder>2</NeighborOrder>
    <RandomSeed>1</RandomSeed>
  </Potts>

  <Plugin Name="CellType">
    <CellType TypeId="0" TypeName="Medium"/>
    <CellType TypeId="1" TypeName="Growing"/>
    <CellType TypeId="2" TypeName="Dying"/>
  </Plugin>

  <!-- Without values here, each cell has its own, which the steppables set -->
  <Plugin Name="Volume"/>

  <Plugin Name="Contact">
    <Energy Type1="Growing" Type2="Medium">8</Energy>
    <Energy Type1="Growing" Type2="Growing">10</Energy>
    <Energy Type1="Growing" Type2="Dying">11</Energy>
    <Energy Type1="Dying" Type2="Dying">10</Energy>
    <Energy Type1="Dying" Type2="Medium">14</Energy>
    <NeighborOrder>2</NeighborOrder>
  </Plugin>

  <!-- The medium holds the nutrient at 1, and the cells take it up -->
  <Steppable Type="DiffusionSolverFE">
    <DiffusionField Name="Nutrient">
      <DiffusionData>
        <GlobalDiffusionConstant>0.9</GlobalDiffusionConstant>
        <InitialConcentrationExpression>1</InitialConcentrationExpression>
      </DiffusionData>
      <SecretionData>
        <ConstantConcentration Type="Medium">1</ConstantConcentration>
        <Uptake Type="Growing" MaxUptake="1" RelativeUptakeRate="0.008"/>
      </SecretionData>
    </DiffusionField>
  </Steppable>

  <Steppable Type="UniformInitializer">
    <Region>
      <BoxMin x="65" y="65" z="0"/>
      <BoxMax x="75" y="75" z="1"/>
      <Width>5</Width>
      <Types>Growing</Types>
    </Region>
  </Steppable>
</CompuCell3D>
