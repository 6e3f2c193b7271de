<?xml version="1.0" encoding="UTF-8"?>
<!-- Adds to what shared-mime-info already knows of IGES, STEP and DXF. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/iges">
    <glob pattern="*.igs"/>
    <glob pattern="*.iges"/>
    <glob pattern="*.ige"/>
  </mime-type>
  <mime-type type="model/step">
    <comment>STEP model</comment>
    <glob pattern="*.step"/>
    <glob pattern="*.stp"/>
    <glob pattern="*.p21"/>
    <magic><match type="string" offset="0" value="ISO-10303-21;"/></magic>
  </mime-type>
  <mime-type type="model/step+zip">
    <comment>Compressed STEP model</comment>
    <glob pattern="*.stpz"/>
  </mime-type>
  <mime-type type="image/vnd.dxf">
    <glob pattern="*.dxf"/>
    <magic><match type="string" offset="0" value="AutoCAD Binary DXF"/></magic>
  </mime-type>
  <mime-type type="image/x-dxb">
    <comment>DXB drawing</comment>
    <glob pattern="*.dxb"/>
    <magic><match type="string" offset="0" value="AutoCAD DXB 1.0"/></magic>
  </mime-type>
</mime-info>
