Option Explicit

Private Sub Workbook_Open()
    UcpOfferHelp
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    UcpStopTimer
End Sub
