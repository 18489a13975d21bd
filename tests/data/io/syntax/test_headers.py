import numpy as np
import pint
import pytest

from lfas import DataWarning, InputError, units
from lfas.units import to_si

pytestmark = pytest.mark.filterwarnings("error::lfas.DataWarning")

M_ETHANOL, M_HEPTANE = 46.06844, 100.20194
X_OF_QUARTER_BY_MASS = 0.25 / M_ETHANOL / (0.25 / M_ETHANOL + 0.75 / M_HEPTANE)
MMHG = 133.322387415

CASES = [
    (
        "T",
        298.15,
        "298.15",
        "T/K|T (K)|T [K]|t/k|T / K|T, K|T_K|Temperature (K)|TEMP/K|T exp/K|T K",
    ),
    ("T", 298.15, "25", "t (°C)|t/°C|T/C|t/℃|T (deg C)|t/ºC|t/oC|T/degC|θ/°C|temperature in °C"),
    ("T", 298.15, "77", "T [°F]|T/degF|T (F)"),
    ("P", 2e3, "2", "p/kPa|P (KPA)|p/kpa|Pressure [kPa]|P_kPa|Pexp/kPa|p/(10^3 Pa)|10^-3 p/Pa"),
    ("P", 2e6, "2", "p/MPa|P/MPA|p/mpa"),
    ("P", 2e5, "2", "P/bar|p (bara)|P/(10⁵ Pa)"),
    ("P", 200, "2", "P/mbar|P/MBAR|p/hPa"),
    ("P", 2 * MMHG, "2", "P (mmHg)|P (mm Hg)|P/MMHG"),
    ("P", 2 * 101325 / 760, "2", "P/Torr"),
    ("P", 2 * 6894.757293168, "2", "P/psia|P (psi)"),
    ("HE", 500, "500", "HE/(J/mol)|HE/(J·mol-1)|H^E (J mol⁻¹)|HmE/J·mol−1|Hᴱ/Jmol-1|he [j/mol]"),
    ("HE", 500, "500", "H_m^E/(J/mol)|ΔmixH/(J/mol)|Excess enthalpy (J/mol)|H E/J mol^-1|HE/J/mol"),
    ("HE", 500, "0.5", "HE/(kJ/mol)|HE (KJ/MOL)|$H^{E}$ / kJ mol$^{-1}$"),
    ("HE", 418.4, "100", "HE/(cal/mol)|HE (cal mol-1)|HE/cal·mol-1"),
    ("VE", -2e-7, "−0.2", "VE/(cm³/mol)|VE/(cm3·mol-1)|V^E (mL/mol)|VmE/cm3mol-1|VE (cc/mol)"),
    ("VE", 2e-7, "0.2", "10^6 VE/(m3/mol)|10⁶·VE/(m³·mol⁻¹)|106 VE/m3 mol-1|10^6VE/(m3/mol)"),
    ("VE", 2e-7, "0.2", "VE×10^6/(m3/mol)|VE x 10^6 (m3/mol)|VE/(10^-6 m3/mol)|1e6*VE/(m3/mol)"),
    ("rho", 700, "0.7", "ρ/(g·cm-3)|rho (g/mL)|Density [g/cm3]|10^-3 ρ/(kg m-3)|d/(g/cm3)"),
    ("rho", (M_ETHANOL + M_HEPTANE) * 5, "100", "V/(cm3/mol)|Vm/(cm3/mol)"),
    ("rho", (M_ETHANOL + M_HEPTANE) * 5, "10", "rho/(mol/L)"),
    ("x1", 0.25, "0.25", "x1|X1|x|x_1|x₁|x(1)|x 1|x(ethanol)|x_EtOH|x1 (-)|x1/(mol/mol)|x1,exp"),
    ("x1", 0.25, "0.25", "mole fraction of ethanol|Liquid mole fraction|x1 (mole fraction)"),
    ("x1", 0.25, "0.75", "x2|x(heptane)|x (n-Heptane)|x_heptane|xheptane|heptane mole fraction"),
    ("x1", 0.25, "25", "x1/%|x1 (mol %)|100 x1|100x1|mol% ethanol|x1 (mole per cent)|10^2 x1"),
    ("x1", 0.25, "25%", "x1|x1/%"),
    ("x1", X_OF_QUARTER_BY_MASS, "0.25", "w1|w(ethanol)|mass fraction ethanol|x1 (mass fraction)"),
    ("x1", X_OF_QUARTER_BY_MASS, "75", "w2/%|wt% heptane|x2 (wt %)|100 w2"),
    ("y1", 0.25, "0.75", "y2|y(heptane)|vapour mole fraction of heptane"),
    ("gamma1_inf", 20, "20", "gamma1_inf|γ1∞|γ₁^∞|gamma_inf(ethanol)|γ∞1|GAMMA1 INF"),
    ("gamma2_inf", np.exp(2), "2", "ln γ2∞|ln gamma_inf (heptane)"),
    ("V2E_inf", 1e-6, "1", "V2E_inf/(cm3/mol)|V2E∞ (cm3/mol)"),
    ("x1_I", 0.25, "0.25", "x1_I|x1'|x1(I)|x1^I|x1 α|X1_i|xI"),
    ("x1_II", 0.25, "0.75", "x2_II|x2''|x2″|x(heptane) II"),
    ("u_P", 20, "0.02", "u(P)|u(P)/kPa|u(p/kPa)|u_P/kPa|σ(P)/kPa|U(P) (KPA)"),
    ("u_P", 500, "1", "u(P)/%|100 u_r(P)"),
    ("u_T", 0.5, "0.9", "u(T)/°F"),
    ("u_x1", 0.01, "0.01", "u(x1)|u(x)|u(x2)|u_x1"),
]


@pytest.mark.parametrize(
    ("name", "value", "cell", "header"),
    [(*case[:3], header) for case in CASES for header in case[3].split("|")],
)
def test_header(read, name, value, cell, header):
    table = {"T": ("T/K", "300"), "P": ("P/kPa", "50"), "x1": ("x1", "0.5"), name: (header, cell)}
    data = read("\n".join("\t".join(row) for row in zip(*table.values(), strict=True)))
    assert data[name].values == pytest.approx([value], rel=1e-9)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("T,P/kPa,x1,y1", "'T': It has no unit"),
        ("T/K,P,x1,y1", "'P': It has no unit"),
        ("T/K,P/kPa,x1,HE", "'HE': It has no unit"),
        ("T/K,P/psig,x1,y1", "gauge"),
        ("T/K,P/mPa,x1,y1", "millipascal"),
        ("T/K,P/K,x1,y1", "not a unit of pressure"),
        ("T/K,P/kPa,x1,HE/(J/g)", "not a unit of molar energy"),
        ("T/K,P/kPa,x1,HE/cal", "not a unit of molar energy"),
        ("T/K,P/(9**9**9 Pa),x1,y1", "not a unit of pressure"),
        ("T/K,P/kPa,x(octane),y1", "'octane' is not one of the components"),
        ("T/K,P/kPa,x1,x3", "not one of the components"),
        ("T/K,P/kPa,x1,x2", "different values of x1"),
        ("T/K,P/kPa,x1,gamma_inf", "which component is dilute"),
    ],
)
def test_unclear_header_is_refused(read, header, cause):
    with pytest.raises(InputError, match=f"table.csv, line [12].*{cause}"):
        read(f"{header}\n300,50,0.4,0.5\n")


@pytest.mark.parametrize(
    "other",
    ["Run", "P calc/kPa", "y1,calc", "ΔP/kPa", "t/min", "gamma1", "P1sat/kPa", "Psat/kPa", "x_err"],
)
def test_other_columns_are_named_and_do_no_harm(read, other):
    with pytest.warns(DataWarning, match="ignored") as caught:
        data = read(f"{other};T/K;P/kPa;x1;y1\n0.9;300;50;0.4;0.5\n")
    assert other in str(caught[0].message)
    assert [data[name].item() for name in ("T", "P", "x1", "y1")] == [300, 5e4, 0.4, 0.5]


def test_uncertainty_follows_a_mass_fraction(read):
    data = read("T/K,w1,u(w1),HE/(J/mol)\n300,0.25,1e-6,5\n300,0.250001,,5\n")
    assert data.u_x1[0] == pytest.approx(np.diff(data.x1).item(), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "quantity", "value"),
    [
        ("25 degC", "temperature", 298.15),
        ("25 °C", "T", 298.15),
        ("-40F", "T", 233.15),
        ("25,5 °C", "T", 298.65),
        ("333.15", "T", 333.15),
        ("1 atm", "pressure", 101325),
        ("1e2 kPa", "P", 1e5),
    ],
)
def test_to_si(text, quantity, value):
    assert to_si(text, quantity) == value


@pytest.mark.parametrize(
    "text", ["", "warm", "25 kPa", "-300 degC", "0", "1,234 K", "nan", "1e999"]
)
def test_to_si_refuses(text):
    with pytest.raises(InputError):
        to_si(text, "T")


@pytest.mark.parametrize("key", units._COMMON, ids=str)
def test_the_common_units_are_pints(key):
    si, *factors = key
    unit = "*".join(name if power == 1 else f"{name}**{power}" for name, power in factors)
    factor, offset = units._COMMON[key]
    assert 37 * factor + offset == pytest.approx(
        pint.Quantity(37, unit).m_as(si.replace("3", "**3")), rel=1e-14
    )
