"""Random trains, by all three methods, against the velocities of rigid bodies in the plane."""

import numpy as np
import pytest

from reportgen.describe.gears.mechanism import FRAME
from tests.support.books import compose_page, solve, values
from tests.support.drawings import overlaps
from tests.support.random_trains import random_train

METHODS = ("rolling", "willis", "matrix")


def bodies_of(train):
    named = [
        body for mesh in train.mechanism.meshes for body in (mesh.first.body, mesh.second.body, mesh.carrier)
    ]
    return sorted(set(named) - {FRAME})


def rigid_body_speeds(train):
    """Points are complex numbers, so turning at the rate w about 0 moves the point z at i*w*z."""
    bodies = [FRAME, *bodies_of(train)]

    def rate(body):
        return np.eye(len(bodies))[bodies.index(body)]

    rows = [rate(FRAME), *(rate(link.first) - rate(link.second) for link in train.mechanism.locks)]
    for mesh in train.mechanism.meshes:
        first, second = (train.teeth[gear.size.name] for gear in (mesh.first, mesh.second))
        towards = np.exp(0.7j)  # from the first centre to the contact point
        between = towards * (first - second if mesh.is_internal else first + second)
        rides = [gear.body in train.planets for gear in (mesh.first, mesh.second)]
        centre = 0 if not rides[0] else 31 + 17j if rides[1] else -between
        contact = centre + towards * first
        velocities = [
            1j * (rate(mesh.carrier) * hub + rate(gear.body) * (contact - hub))
            for gear, hub in ((mesh.first, centre), (mesh.second, centre + between))
        ]
        slip = velocities[0] - velocities[1]
        rows += [slip.real, slip.imag]
    speeds = np.linalg.lstsq(np.array([*rows, rate(train.input)]), [0] * len(rows) + [1000], rcond=None)[0]
    return dict(zip(bodies, speeds, strict=True))


def rows_of(train, method):
    mechanism = train.mechanism
    rows = [f"Given | {name} | {teeth}" for name, teeth in train.teeth.items()]
    rows += [f"Given | n_{train.input}_frame | 1000 | rpm", f"Method | {method}"]
    rows += [f"Find | n_{body}_frame | | rpm" for body in bodies_of(train) if body != train.input]
    for mesh in mechanism.meshes:
        gears = " | ".join(f"{gear.body} | {gear.size.name}" for gear in (mesh.first, mesh.second))
        rows.append(f"Mesh | {gears} | {'internal' if mesh.is_internal else 'external'} | {mesh.carrier}")
    rows += [f"Lock | {link.first} | {link.second}" for link in mechanism.locks]
    return "\n".join(rows + [f"Coaxial | {link.first} | {link.second}" for link in mechanism.coaxial])


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(20), 70])
def test_the_three_methods_agree_with_rigid_bodies(seed):
    train = random_train(seed)
    speeds = rigid_body_speeds(train)
    expected = {f"n_{body}_frame": speeds[body] for body in bodies_of(train) if body != train.input}
    for method in METHODS:
        problem = solve(rows_of(train, method), time_limit=60)
        assert values(problem) == pytest.approx(expected, rel=1e-8, abs=1e-6), method
        assert not problem.warnings
    page = compose_page(rows_of(train, METHODS[seed % 3]))
    assert not overlaps(page.figures[0].picture)
