"""Djeddou's two limit states, equations IV-30 and IV-31, with the torque as a parameter."""

import numpy as np

from gearlib.probability import Normal

CONTACT = [Normal(*m) for m in ((1.085, 0.023), (4.247, 0.985), (1.388, 0.238), (1444, 17.898), (0.9537, 0.0299))]
BENDING = [Normal(*m) for m in ((1.085, 0.023), (3.394, 0.680), (1.388, 0.238), (401.5, 8.949), (1.0319, 0.0131))]


def contact(K_v, K_beta, K_alpha, limit, Z_R, torque=16.3):
    return 1.6 * limit * Z_R - 711.119 * np.sqrt(abs(torque / 16.3 * K_v * K_beta * K_alpha))


def bending(K_v, K_beta, K_alpha, limit, Y_R, torque=16.3, factor=3.65):
    return factor * limit * Y_R - 246.5 * torque / 16.3 * K_v * K_beta * K_alpha
