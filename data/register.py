"""A simulated Digital Calibration Certificate."""

from xml.sax.saxutils import escape

NAMESPACES = 'xmlns="https://ptb.de/dcc" xmlns:si="https://ptb.de/si"'


def examples() -> dict[str, str]:
    """A thermometer that came in out of tolerance, and was adjusted."""
    before = condition("beforeAdjustment", table("0.05 0.18 0.41", "pass pass fail"))
    return {"thermometer-certificate.xml": certificate(result(table("0.01 -0.02 0.04", "pass"), before))}


def named(text: str) -> str:
    return f'<name><content lang="en">{escape(text)}</content></name>'


def numbers(values: str, unit: str = r"\kelvin", more: str = "") -> str:
    lists = f"<si:valueXMLList>{values}</si:valueXMLList><si:unitXMLList>{unit}</si:unitXMLList>"
    return f"<si:realListXMLList>{lists}{more}</si:realListXMLList>"


def table(errors: str, verdicts: str, limit: str = "tolerance") -> str:
    """Errors at 0, 100 and 200 °C, against limits of 0.3 K."""
    width = "<si:uncertaintyXMLList>0.06</si:uncertaintyXMLList><si:coverageFactorXMLList>2</si:coverageFactorXMLList>"
    references = numbers("0 100 200", r"\degreecelsius") + numbers("273.15 373.15 473.15")
    return f"""<data><list>
  <quantity refType="basic_referenceValue"><si:hybrid>{references}</si:hybrid></quantity>
  <quantity refType="basic_measurementError">{named("Error")}
    {numbers(errors, more=f"<si:expandedUncXMLList>{width}</si:expandedUncXMLList>")}
    <measurementMetaData><metaData refType="basic_conformity">
      {verdicts and f"<conformityXMLList>{verdicts}</conformityXMLList>"}
      <data>
        <quantity refType="basic_{limit}LimitLower">{numbers("-0.3")}</quantity>
        <quantity refType="basic_{limit}LimitUpper">{numbers("0.3")}</quantity>
      </data>
    </metaData></measurementMetaData>
  </quantity>
</list></data>"""


def condition(status: str, data: str = "") -> str:
    inside = f"{named('Adjustment')}<status>{status}</status>\n{data}"
    return f'<influenceCondition refType="basic_adjustment">{inside}</influenceCondition>'


def identified(name: str, **by_issuer: str) -> str:
    pairs = (f"<issuer>{issuer}</issuer><value>{escape(value)}</value>" for issuer, value in by_issuer.items())
    listed = "".join(f"<identification>{pair}</identification>" for pair in pairs)
    return f"{named(name)}<identifications>{listed}</identifications>"


def result(data: str, conditions: str = "") -> str:
    standard = identified("Reference thermometer", manufacturer="R-4471")
    return f"""<measurementResult>{named("Temperature")}
<measuringEquipments><measuringEquipment>{standard}</measuringEquipment></measuringEquipments>
<influenceConditions>{conditions}</influenceConditions>
<results><result>{named("Results")}{data}</result></results>
</measurementResult>"""


def certificate(results: str, overall: str = "pass", items: tuple[str, ...] = ()) -> str:
    items = items or (identified("Platinum thermometer", manufacturer="88213", customer="TH-014"),)
    return f"""<?xml version="1.0" encoding="utf-8"?>
<!-- Simulated. It has the elements that an import reads, not all that the schema requires. -->
<digitalCalibrationCertificate {NAMESPACES} schemaVersion="3.1.2">
<administrativeData>
<coreData>
  <uniqueIdentifier>SIM-2025-0412</uniqueIdentifier>
  <beginPerformanceDate>2025-11-17</beginPerformanceDate><endPerformanceDate>2025-11-18</endPerformanceDate>
</coreData>
<items>{"".join(f"<item>{item}</item>" for item in items)}</items>
<calibrationLaboratory><contact>{named("Simulated laboratory")}</contact></calibrationLaboratory>
<statements>
  <statement refType="basic_conformity">{overall and f"<conformity>{overall}</conformity>"}</statement>
  <statement refType="basic_recalibration"><date>2026-11-18</date></statement>
</statements>
</administrativeData>
<measurementResults>{results}</measurementResults>
</digitalCalibrationCertificate>
"""
