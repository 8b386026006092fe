from cc3d import CompuCellSetup

from .steppables import Census, Growth

CompuCellSetup.register_steppable(steppable=Growth(frequency=1))
CompuCellSetup.register_steppable(steppable=Census(frequency=10))
CompuCellSetup.run()
