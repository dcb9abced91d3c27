"""Made-up shops with pools and magazines, small enough to work out by hand."""

# Three pallets are loaded by 20:30, and cut from 20:10 until 02:10. The operator is away from 22:00 to 06:00, and then loads the other three,
# which are done at 12:10. With six pallets the spindle cuts until 08:10.
NIGHT = """
start: 2027-01-04 20:00
calendars: {days: {shifts: {days: mon-fri, from: "06:00", to: "22:00"}}}
crews: {operators: {calendar: days}}
machines: {hmc: {pool: 3, crew: operators, load_time: 10min, hourly_rate: 100}}
parts: {p: {routing: {machines: hmc, time: 2h}}}
orders: {A: {part: p}, B: {part: p}, C: {part: p}, D: {part: p}, E: {part: p}, F: {part: p}}
what_if: {six: {machines: {hmc: {pool: 6}}}}
"""

# Each order is changed over in 30 minutes and loaded in 5, while the other's pallet is cut. A pallet's first cycle is proved out in 10.
# The station has A until 0:35, B until 1:10, and A again at 1:45. The spindle has A from 0:35, B from 1:45, and A from 2:55 until 3:55.
TAKING_TURNS = """
time_unit: min
machines: {hmc: {pool: 2, setup_time: 30, load_time: 5, prove_out_time: 10}}
parts: {p: {routing: {machines: hmc, time: 60}}, q: {routing: {machines: hmc, time: 60}}}
orders: {A: {part: p, quantity: 2}, B: {part: q}}
"""

# A loads a and b, and B loads c. C needs a pocket for d, and takes out b, which nobody needs again. D finds both its tools.
FOUR_LOADS = """
time_unit: min
machines: {vmc: {magazine: 3, tool_load_time: 5}}
tools: {a: {}, b: {}, c: {}, d: {}}
parts:
  p: {routing: {machines: vmc, tool_set: {b: 7, a: 3}}}
  q: {routing: {machines: vmc, time: 10, tool_set: [b, c]}}
  s: {routing: {machines: vmc, time: 10, tool_set: [d]}}
  t: {routing: {machines: vmc, time: 10, tool_set: [a, c]}}
orders: {A: {part: p}, B: {part: q}, C: {part: s}, D: {part: t}}
"""


def tools_in_rotation(hours_apart):
    """Twelve orders need the tools a, b and c in turn, on a machine with two pockets.

    If they come one at a time, the machine cannot know which tool is needed next, and loads one for every order."""
    orders = ", ".join(f"W{n}: {{part: {'abc'[n % 3]}, release: {n * hours_apart}h}}" for n in range(12))
    parts = ", ".join(f"{tool}: {{routing: {{machines: vmc, time: 10min, tools: {tool}}}}}" for tool in "abc")
    return ("machines: {vmc: {magazine: 2, tool_load_time: 5min}}\ntools: {a: {}, b: {}, c: {}}\n"
            f"parts: {{{parts}}}\norders: {{{orders}}}\n")
