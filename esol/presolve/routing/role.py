"""The roles that leaves and cells play in a route, each a bit of a mask. `supports.pxd` numbers them alike."""

HELD = 1  # a sequence's bit
SKIPPED = 2  # a spare bit that is set while no sequence holds its member
SERVED = 4  # one that is set while some sequence does
NEXT = 8
PREVIOUS = 16
POSITION = 32
FIRST = 64
LAST = 128
PLACE = 256  # what stands at one place of a tour
CLOCK = 512  # a solved cell of a recurrence, or a scalar that stands for one
READING = 1024
OTHER = 2048

NONE, MANY = -1, -2  # in place of the number of a vehicle or a clock
