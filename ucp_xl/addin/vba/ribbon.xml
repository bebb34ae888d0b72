<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="ucpTab" label="Unit commitment" keytip="UC">
        <group id="ucpSchedule" label="Schedule">
          <button id="UcpSolve" size="large" imageMso="MacroPlay" onAction="UcpRibbonClicked"/>
          <button id="UcpCancel" size="large" imageMso="PrintPreviewClose" onAction="UcpRibbonClicked"/>
          <button id="UcpCheck" size="large" imageMso="DataValidation" onAction="UcpRibbonClicked"/>
        </group>
        <!-- Labels, tips and the buttons of the empty groups come from addin/buttons.py. -->
        <group id="ucpInputs" label="Inputs"/>
        <group id="ucpDesk" label="Desk"/>
        <group id="ucpStudies" label="Studies"/>
        <group id="ucpStart" label="Start">
          <button id="UcpNew" size="large" imageMso="FileNew" onAction="UcpRibbonClicked"/>
          <menu id="ucpExample" label="Example" size="large" imageMso="FileOpen"/>
          <button id="UcpHelp" size="large" imageMso="Help" onAction="UcpRibbonClicked"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
