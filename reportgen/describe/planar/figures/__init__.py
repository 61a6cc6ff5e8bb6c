"""The figures of a structure: as it is set, as free bodies, and in motion.

Each is drawn on a `View`. What has a fixed place is drawn first. Arrows, angles and dimensions then take the
least crowded of their possible places, and labels the nearest free spot.
"""
