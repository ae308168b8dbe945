"""Each quantity's symbol, unit, label and clause, declared once for every output."""

from typing import NamedTuple


class Quantity(NamedTuple):
    """`math` is the symbol in Typst mathematics. A bare clause is one of EN 1998-1:2004."""

    symbol: str
    math: str
    unit: str
    digits: int
    label: str
    clause: str

    @property
    def header(self) -> str:
        return f"{self.symbol} [{self.unit}]" if self.unit else self.symbol


# Each row: symbol, Typst mathematics, unit, decimals, label, clause.
QUANTITIES = {
    # EN 1998-1
    "agR": Quantity("agR", 'a_"gR"', "g", 3, "Reference ground acceleration", "3.2.1"),
    "gamma_I": Quantity("γI", "gamma_I", "", 2, "Importance factor", "4.2.5"),
    "ag": Quantity("ag", "a_g", "g", 3, "Design ground acceleration", "3.2.1(3)"),
    "S": Quantity("S", "S", "", 2, "Soil factor", "3.2.2.2"),
    "F0": Quantity("F0", "F_0", "", 2, "Plateau amplification", "3.2.2.2"),
    "damping": Quantity("ξ", "xi", "%", 1, "Viscous damping", "3.2.2.2(3)"),
    "eta": Quantity("η", "eta", "", 3, "Damping correction", "(3.6)"),
    "TB": Quantity("TB", "T_B", "s", 3, "Start of the plateau", "3.2.2.2"),
    "TC": Quantity("TC", "T_C", "s", 3, "End of the plateau", "3.2.2.2"),
    "TD": Quantity("TD", "T_D", "s", 3, "Start of constant displacement", "3.2.2.2"),
    "Se_zero": Quantity("Se(0)", "S_e (0)", "m/s²", 3, "Spectrum at T = 0", "(3.2)"),
    "Se_plateau": Quantity("Se(TC)", "S_e (T_C)", "m/s²", 3, "Plateau of the spectrum", "(3.3)"),
    "Se_velocity": Quantity("Se·T", "S_e T", "m/s", 3, "Se·T from TC to TD", "(3.4)"),
    "governing_fit": Quantity("Fit", '"fit"', "", 0, "The fit that governs", "B.3, B.5"),
    "total_mass": Quantity("M", "M", "t", 1, "Total mass", "3.2.4"),
    "m_star": Quantity("m*", "m^*", "t", 1, "Equivalent mass", "B.2"),
    "m_phi2": Quantity("Σ m·Φ²", "sum m_i Phi_i^2", "t", 1, "Generalised mass", "B.2"),
    "gamma": Quantity("Γ", "Gamma", "", 4, "Transformation factor", "B.2"),
    "u_cut": Quantity("u cut", 'u_"cut"', "m", 4, "End of the cut curve", "4.3.3.4.2.3"),
    "v_max": Quantity("V max", 'V_"max"', "kN", 1, "Peak base shear", "4.3.3.4.2.3"),
    "d_star": Quantity("dm*", "d_m^*", "m", 5, "Displacement of the fit", "B.3"),
    "F_star": Quantity("F*", "F^*", "kN", 1, "Force there", "B.2"),
    "E_star": Quantity("Em*", "E_m^*", "kNm", 2, "Area under the curve", "B.3"),
    "Fy_star": Quantity("Fy*", "F_y^*", "kN", 1, "Yield force", "B.3"),
    "dy_star": Quantity("dy*", "d_y^*", "m", 5, "Yield displacement", "B.3"),
    "T_star": Quantity("T*", "T^*", "s", 4, "Period", "B.4"),
    "Se": Quantity("Se", "S_e", "m/s²", 3, "Elastic spectral acceleration", "3.2.2.2"),
    "det_star": Quantity("det*", 'd_"et"^*', "m", 5, "Elastic target", "B.5"),
    "qu": Quantity("qu", "q_u", "", 3, "Elastic force over strength", "B.5"),
    "dt_star": Quantity("dt*", "d_t^*", "m", 5, "Target of the equivalent system", "B.5"),
    "mu": Quantity("μ", "mu", "", 2, "Ductility demand", "B.5"),
    "dt": Quantity("dt", "d_t", "m", 4, "Target displacement", "B.6"),
    "torsion_factor": Quantity("δ", "delta", "", 2, "Torsion factor", "4.3.3.2.4"),
    "dt_torsion": Quantity("δ·dt", "d_(t,delta)", "m", 4, "Target with torsion", "4.3.3.4.2.7"),
    "nu": Quantity("ν", "nu", "", 1, "Reduction of the drift", "4.4.3.2(2)"),
    "v_at_dt": Quantity("V(dt)", "V(d_t)", "kN", 1, "Base shear at the target", "4.3.3.4.2.6"),
    "load_factor": Quantity("λ(dt)", "lambda(d_t)", "", 3, "Load factor at the target", "export"),
    "v_first_yield": Quantity("Vy1", "V_(y 1)", "kN", 1, "Shear at first yield", "4.3.3.4.2.4"),
    "v_u": Quantity("Vu", "V_u", "kN", 1, "Shear at the mechanism", "4.3.3.4.2.4"),
    "au_a1": Quantity("αu/α1", "alpha_u slash alpha_1", "", 2, "Overstrength ratio", "4.3.3.4.2.4"),
    "au_a1_cap": Quantity("cap", '"cap"', "", 2, "Most that αu/α1 may be", "5.2.2.2(8), 6.3.2(6)"),
    "Ve": Quantity("Ve", "V_e", "kN", 1, "Elastic shear at the cut", "not in the code"),
    "design_shear": Quantity("Vd", "V_d", "kN", 1, "Design base shear", "4.3.3.2.2"),
    "Ve_Vy1": Quantity(
        "Ve/Vy1", "V_e slash V_(y 1)", "", 2, "Reduction to first yield", "not in the code"
    ),
    "Ve_Vd": Quantity(
        "Ve/Vd", "V_e slash V_d", "", 2, "Reduction to the design shear", "not in the code"
    ),
    "q0": Quantity("q0", "q_0", "", 2, "Behaviour factor without αu/α1", "Tables 5.1, 6.2"),
    "kw": Quantity("kw", "k_w", "", 2, "Factor for walls", "5.2.2.2(11)"),
    "regularity": Quantity(
        "kR", "k_R", "", 2, "Factor for regularity in elevation", "5.2.2.2(3), 6.3.2(2)"
    ),
    "au_a1_default": Quantity(
        "default αu/α1", "(alpha_u slash alpha_1)_0", "", 2, "Without a pushover", "5.2.2.2(5)"
    ),
    "q": Quantity("q", "q", "", 2, "Behaviour factor", "5.2.2.2, 6.3.2"),
    "au_a1_lowest": Quantity(
        "lowest αu/α1", '(alpha_u slash alpha_1)_"min"', "", 2, "Lowest case", "4.3.3.4.2.4"
    ),
    "dt_X": Quantity("dt X", "d_(t,X)", "m", 4, "Envelope along X", "4.3.3.5.1(6)"),
    "dt_Y": Quantity("dt Y", "d_(t,Y)", "m", 4, "Envelope along Y", "4.3.3.5.1(6)"),
    "dt_srss": Quantity(
        "dt SRSS", 'd_(t,"SRSS")', "m", 4, "Both directions combined", "4.3.3.5.1(6)"
    ),
    "ag_capacity": Quantity(
        "ag capacity", "a_(g,C)", "g", 3, "Least ag that reaches the limit", "Annex B"
    ),
    # ATC-40
    "dp": Quantity("dp", "d_p", "m", 5, "Displacement of the performance point", "ATC-40 8.2.2"),
    "ap": Quantity("ap", "a_p", "m/s²", 3, "Acceleration of the performance point", "ATC-40 8.2.2"),
    "area": Quantity("A", "A", "m²/s²", 5, "Area under the capacity spectrum", "ATC-40 8.2.2"),
    "K": Quantity("K", "K", "1/s²", 2, "Initial slope", "ATC-40 8.2.2"),
    "dy": Quantity("dy", "d_y", "m", 5, "Yield displacement", "ATC-40 8.2.2"),
    "ay": Quantity("ay", "a_y", "m/s²", 3, "Yield acceleration", "ATC-40 8.2.2"),
    "mu_p": Quantity("μ", "mu", "", 3, "Ductility demand", "ATC-40 8.2.2"),
    "T_sec": Quantity("Tsec", 'T_"sec"', "s", 4, "Secant period", "ATC-40 8.2.2"),
    "beta_0": Quantity("β0", "beta_0", "%", 2, "Hysteretic damping", "ATC-40 8.2.2"),
    "kappa": Quantity("κ", "kappa", "", 3, "Damping modification", "ATC-40 8.2.2"),
    "beta_eff": Quantity("βeff", 'beta_"eff"', "%", 2, "Effective damping", "ATC-40 8.2.2"),
    "SRA": Quantity("SRA", '"SR"_A', "", 3, "Reduction on the plateau", "ATC-40 8.2.2"),
    "SRV": Quantity("SRV", '"SR"_V', "", 3, "Reduction past the plateau", "ATC-40 8.2.2"),
    "SRA_least": Quantity(
        "least SRA", '"SR"_(A,"min")', "", 2, "Lower bound of SRA", "ATC-40 8.2.2"
    ),
    "SRV_least": Quantity(
        "least SRV", '"SR"_(V,"min")', "", 2, "Lower bound of SRV", "ATC-40 8.2.2"
    ),
    "Sa_reduced": Quantity("Sa", "S_a", "m/s²", 3, "Reduced demand", "ATC-40 8.2.2"),
    "d_demand": Quantity("d demand", 'd_"demand"', "m", 5, "Displacement demand", "ATC-40 8.2.2"),
    # FEMA 440
    "T_0": Quantity("T0", "T_0", "s", 4, "Initial period", "FEMA 440 6.2"),
    "T_eff": Quantity("Teff", 'T_"eff"', "s", 4, "Effective period", "FEMA 440 6.2"),
    "B": Quantity("B", "B", "", 3, "Damping coefficient", "FEMA 440 6.3"),
    "M": Quantity("M", "M", "", 3, "Factor on the plotted accelerations", "FEMA 440 6.2"),
    # ASCE 41
    "Vy": Quantity("Vy", "V_y", "kN", 1, "Effective yield strength", "ASCE 41 7.4.3"),
    "delta_y": Quantity("Δy", "Delta_y", "m", 5, "Effective yield displacement", "ASCE 41 7.4.3"),
    "V_d": Quantity("V(Δd)", "V(Delta_d)", "kN", 1, "Shear at the end of the fit", "ASCE 41 7.4.3"),
    "delta_d": Quantity("Δd", "Delta_d", "m", 5, "End of the fit", "ASCE 41 7.4.3"),
    "Ki": Quantity("Ki", "K_i", "kN/m", 0, "Initial stiffness", "ASCE 41 7.4.3"),
    "Ke": Quantity("Ke", "K_e", "kN/m", 0, "Secant stiffness at 0.6 Vy", "ASCE 41 7.4.3"),
    "Ti": Quantity("Ti", "T_i", "s", 4, "Elastic period", "ASCE 41 7.4.3"),
    "Te": Quantity("Te", "T_e", "s", 4, "Effective period", "ASCE 41 7.4.3"),
    "Cm": Quantity("Cm", "C_m", "", 3, "Effective mass factor, Table 7-4", "ASCE 41 7.4.3"),
    "mu_strength": Quantity(
        "μstrength", 'mu_"strength"', "", 3, "Elastic force over strength", "ASCE 41 7.4.3"
    ),
    "site_a": Quantity("a", "a", "", 0, "Site factor", "ASCE 41 7.4.3"),
    "C0": Quantity("C0", "C_0", "", 4, "Shape factor, equal to Γ", "ASCE 41 7.4.3"),
    "C1": Quantity("C1", "C_1", "", 3, "Inelastic over elastic displacement", "ASCE 41 7.4.3"),
    "C2": Quantity("C2", "C_2", "", 3, "Factor for degradation", "ASCE 41 7.4.3"),
    "alpha_2": Quantity(
        "α2", "alpha_2", "", 4, "Falling slope of the uncut curve, over Ke", "ASCE 41 7.4.3"
    ),
    "alpha_e": Quantity("αe", "alpha_e", "", 4, "Negative slope ratio", "ASCE 41 7.4.3"),
    "mu_max": Quantity("μmax", 'mu_"max"', "", 2, "Most μstrength", "ASCE 41 7.4.3"),
    # NTC 2018
    "F_max_star": Quantity("F*max", 'F_"max"^*', "kN", 1, "Peak force", "C7.3.4.2"),
    "k_star": Quantity("k*", "k^*", "kN/m", 0, "Elastic secant", "C7.3.4.2"),
    "du_star": Quantity("du*", "d_u^*", "m", 5, "Ultimate displacement", "C7.3.4.2"),
    "q_star": Quantity("q*", "q^*", "", 3, "Elastic force over strength", "C7.3.4.2"),
    "u_SLV": Quantity("u SLV", 'u_"SLV"', "m", 4, "Masonry's SLV, under this spectrum", "C7.8.1.5"),
    "u_SLC": Quantity("u SLC", 'u_"SLC"', "m", 4, "Masonry's SLC, under this spectrum", "C7.8.1.5"),
    "zeta_E": Quantity(
        "ζE", "zeta_E", "", 2, "Action borne over that for a new building", "NTC 2018 8.3"
    ),
    # Infilled frames
    "d_max_star": Quantity(
        "d*max", 'd_"max"^*', "m", 5, "Displacement at the peak", "Dolšek–Fajfar"
    ),
    "E_max_star": Quantity("E*max", 'E_"max"^*', "kNm", 2, "Area up to the peak", "Dolšek–Fajfar"),
    "F_min_star": Quantity(
        "F*min", 'F_"min"^*', "kN", 1, "Force where the fall ends", "Dolšek–Fajfar"
    ),
    "d_min_star": Quantity("d*min", 'd_"min"^*', "m", 5, "Displacement there", "Dolšek–Fajfar"),
    "E_min_star": Quantity("E*min", 'E_"min"^*', "kNm", 2, "Area up to there", "Dolšek–Fajfar"),
    "ds_star": Quantity("ds*", "d_s^*", "m", 5, "Start of the fall", "Dolšek–Fajfar"),
    "mu_s": Quantity("μs", "mu_s", "", 3, "Ductility at that start", "Dolšek–Fajfar"),
    "r_u": Quantity("ru", "r_u", "", 3, "Share of the strength left", "Dolšek–Fajfar"),
    "R": Quantity("R", "R", "", 3, "Elastic force over strength", "Dolšek–Fajfar"),
    "TD_star": Quantity("TD*", "T_D^*", "s", 3, "Start of equal displacements", "Dolšek–Fajfar"),
    "delta_T": Quantity("ΔT", "Delta T", "", 3, "Share of the way from TC to TD*", "Dolšek–Fajfar"),
    "c_1": Quantity("c1", "c_1", "", 3, "Slope of R(μ) before the fall", "Dolšek–Fajfar"),
    "R_s": Quantity("Rs", "R_s", "", 3, "R at the start of the fall", "Dolšek–Fajfar"),
    "c_2": Quantity("c2", "c_2", "", 3, "Slope of R(μ) after that", "Dolšek–Fajfar"),
}
