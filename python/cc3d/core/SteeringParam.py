"""A widget of the steering panel. Projects import it, and leave making one to `add_steering_param`."""

from .._engine.world import world


class SteeringParam:
    def __init__(self, *_: object, **__: object) -> None:
        world.refuse("making a SteeringParam directly")
