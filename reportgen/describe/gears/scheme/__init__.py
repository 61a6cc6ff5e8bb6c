"""The kinematic scheme of a spur train: a section along its axes, which run from left to right.

`pieces` cuts the train into planes of gears, brakes, clutches and shaft ends. `search` puts them in a row
and leads each member over or under those in its way, at the least cost by `costs`. `levels` decides what
lies on one straight line. None of that depends on the sizes, so it is done once for each train. `heights`,
`channels` and `spacing` then find the millimetres, and `members` and `lettering` draw.
"""
