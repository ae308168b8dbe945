"""Draw the pictures of method.md, from made-up curves."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import n2post


def draw(file, plot, u, v, **settings):
    curve = n2post.Curve("Simulated curve", u, v)
    job = n2post.from_arrays(curve, masses=[400], heights=[12], ground_type="C", **settings)
    figure, ax = plt.subplots(figsize=(7, 4), layout="constrained")
    job.run().plot(plot, curve.name, ax=ax)
    figure.savefig(Path(__file__).with_name(file), dpi=100)


u = np.linspace(0, 0.3, 61)
frame = 1500 * np.tanh(u / 0.05) + 800 * u
draw("fits.png", "fits", u, frame, agR=0.35)

snap_back = [(0.19, 1560), (0.18, 1450), (0.2, 1470)]
failing = [(0.22, 1480), (0.24, 1400), (0.26, 1200), (0.28, 900), (0.3, 700)]
raw = [*zip(u[:41], frame[:41], strict=True), *snap_back, *failing]
draw("cleaning.png", "capacity", *zip(*raw, strict=True), agR=0.25)

infills = 2000 * np.interp(u, [0, 0.015, 0.03, 0.08], [0, 0.7, 0.7, 0])
draw("infilled.png", "ad", u, 1500 * np.tanh(u / 0.05) + infills, agR=0.4, fit="infilled")
