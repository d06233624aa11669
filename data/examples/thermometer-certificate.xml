<?xml version="1.0" encoding="utf-8"?>
<!-- Simulated. It has the elements that an import reads, not all that the schema requires. -->
<digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:si="https://ptb.de/si" schemaVersion="3.1.2">
<administrativeData>
<coreData>
  <uniqueIdentifier>SIM-2025-0412</uniqueIdentifier>
  <beginPerformanceDate>2025-11-17</beginPerformanceDate><endPerformanceDate>2025-11-18</endPerformanceDate>
</coreData>
<items><item><name><content lang="en">Platinum thermometer</content></name><identifications><identification><issuer>manufacturer</issuer><value>88213</value></identification><identification><issuer>customer</issuer><value>TH-014</value></identification></identifications></item></items>
<calibrationLaboratory><contact><name><content lang="en">Simulated laboratory</content></name></contact></calibrationLaboratory>
<statements>
  <statement refType="basic_conformity"><conformity>pass</conformity></statement>
  <statement refType="basic_recalibration"><date>2026-11-18</date></statement>
</statements>
</administrativeData>
<measurementResults><measurementResult><name><content lang="en">Temperature</content></name>
<measuringEquipments><measuringEquipment><name><content lang="en">Reference thermometer</content></name><identifications><identification><issuer>manufacturer</issuer><value>R-4471</value></identification></identifications></measuringEquipment></measuringEquipments>
<influenceConditions><influenceCondition refType="basic_adjustment"><name><content lang="en">Adjustment</content></name><status>beforeAdjustment</status>
<data><list>
  <quantity refType="basic_referenceValue"><si:hybrid><si:realListXMLList><si:valueXMLList>0 100 200</si:valueXMLList><si:unitXMLList>\degreecelsius</si:unitXMLList></si:realListXMLList><si:realListXMLList><si:valueXMLList>273.15 373.15 473.15</si:valueXMLList><si:unitXMLList>\kelvin</si:unitXMLList></si:realListXMLList></si:hybrid></quantity>
  <quantity refType="basic_measurementError"><name><content lang="en">Error</content></name>
    <si:realListXMLList><si:valueXMLList>0.05 0.18 0.41</si:valueXMLList><si:unitXMLList>\kelvin</si:unitXMLList><si:expandedUncXMLList><si:uncertaintyXMLList>0.06</si:uncertaintyXMLList><si:coverageFactorXMLList>2</si:coverageFactorXMLList></si:expandedUncXMLList></si:realListXMLList>
    <measurementMetaData><metaData refType="basic_conformity">
      <conformityXMLList>pass pass fail</conformityXMLList>
      <data>
        <quantity refType="basic_toleranceLimitLower"><si:realListXMLList><si:valueXMLList>-0.3</si:valueXMLList><si:unitXMLList>\kelvin</si:unitXMLList></si:realListXMLList></quantity>
        <quantity refType="basic_toleranceLimitUpper"><si:realListXMLList><si:valueXMLList>0.3</si:valueXMLList><si:unitXMLList>\kelvin</si:unitXMLList></si:realListXMLList></quantity>
      </data>
    </metaData></measurementMetaData>
  </quantity>
</list></data></influenceCondition></influenceConditions>
<results><result><name><content lang="en">Results</content></name><data><list>
  <quantity refType="basic_referenceValue"><si:hybrid><si:realListXMLList><si:valueXMLList>0 100 200</si:valueXMLList><si:unitXMLList>\degreecelsius</si:unitXMLList></si:realListXMLList><si:realListXMLList><si:valueXMLList>273.15 373.15 473.15</si:valueXMLList><si:unitXMLList>\kelvin</si:unitXMLList></si:realListXMLList></si:hybrid></quantity>
  <quantity refType="basic_measurementError"><name><content lang="en">Error</content></name>
    <si:realListXMLList><si:valueXMLList>0.01 -0.02 0.04</si:valueXMLList><si:unitXMLList>\kelvin</si:unitXMLList><si:expandedUncXMLList><si:uncertaintyXMLList>0.06</si:uncertaintyXMLList><si:coverageFactorXMLList>2</si:coverageFactorXMLList></si:expandedUncXMLList></si:realListXMLList>
    <measurementMetaData><metaData refType="basic_conformity">
      <conformityXMLList>pass</conformityXMLList>
      <data>
        <quantity refType="basic_toleranceLimitLower"><si:realListXMLList><si:valueXMLList>-0.3</si:valueXMLList><si:unitXMLList>\kelvin</si:unitXMLList></si:realListXMLList></quantity>
        <quantity refType="basic_toleranceLimitUpper"><si:realListXMLList><si:valueXMLList>0.3</si:valueXMLList><si:unitXMLList>\kelvin</si:unitXMLList></si:realListXMLList></quantity>
      </data>
    </metaData></measurementMetaData>
  </quantity>
</list></data></result></results>
</measurementResult></measurementResults>
</digitalCalibrationCertificate>
