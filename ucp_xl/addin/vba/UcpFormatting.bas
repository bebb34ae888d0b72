Option Explicit
Option Private Module

' Gives a result sheet its names and its look. Python leaves the steps on the sheet, one a row
' (see hosts/live/formatting.py): made one by one from outside Excel, they would take seconds.
' Saved macro workbooks hold older copies of this, so UcpDress and its steps keep their names.

Public Function UcpDress(ByVal bookName As String, ByVal title As String, ByVal stepsAt As String) As String
    Dim sheet As Worksheet, steps As Variant, fields() As Variant, fault As String, r As Long, c As Long
    On Error GoTo failed
    Set sheet = Workbooks(bookName).Worksheets(title)
    steps = sheet.Range(stepsAt).Value
    sheet.Range(stepsAt).Clear
    UcpRememberView sheet.Parent
    ReDim fields(0 To UBound(steps, 2) - 1)
    For r = 1 To UBound(steps, 1)
        For c = 1 To UBound(steps, 2)
            fields(c - 1) = steps(r, c)
        Next c
        fault = Attempt(sheet, fields)
        If fault <> "" And UcpDress = "" Then UcpDress = fields(0) & ": " & fault
    Next r
    UcpRestoreView
    Exit Function
failed:
    UcpDress = Err.Description
    UcpRestoreView
End Function

' One step that fails does not cost the others.
Private Function Attempt(ByVal sheet As Worksheet, ByRef f() As Variant) As String
    On Error GoTo failed
    Select Case f(0)
        Case "name": sheet.Parent.Names.Add Name:=f(1), RefersTo:=f(2), Visible:=CBool(f(3))
        Case "unname": sheet.Parent.Names(f(1)).Delete
        Case "width": sheet.Range(f(1)).ColumnWidth = f(2)
        Case "height": sheet.Range(f(1)).RowHeight = f(2)
        Case "merge": sheet.Range(f(1)).Merge
        Case "font": SetFont sheet.Range(f(1)), f(2), f(3), f(4), f(5)
        Case "fill": sheet.Range(f(1)).Interior.Color = f(2)
        Case "layout": SetLayout sheet.Range(f(1)), f(2), f(3), f(4), f(5), f(6)
        Case "rule": sheet.Range(f(1)).Borders(xlEdgeTop).LineStyle = xlContinuous
        Case "shading": Shade sheet.Range(f(1)), f(2), f(3), f(4)
        Case "view": SetView sheet, f(1), f(2), f(3)
        Case "page": SetPage sheet, f(1), f(2), f(3), f(4)
        Case "chart": UcpStartChart sheet.Range(f(1)), f(2), f(3), f(4)
        Case "series": UcpAddSeries f(1), sheet.Parent.Worksheets(f(2)), f(3), f(4), f(5), f(6), f(7)
        Case "axis": UcpSetAxis f(1), f(2), f(3), f(4)
        Case "floor": UcpSetFloor f(1)
        Case "title": UcpFinishChart f(1), f(2)
        Case Else: Attempt = "the add-in is older than the package: run ucp-xl install"
    End Select
    Exit Function
failed:
    Attempt = Err.Description
End Function

Private Sub SetFont(ByVal target As Range, ByVal points As Double, ByVal isBold As Boolean, ByVal isItalic As Boolean, ByVal colour As Long)
    With target.Font
        .Size = points
        If isBold Then .Bold = True
        If isItalic Then .Italic = True
        If colour >= 0 Then .Color = colour
    End With
End Sub

Private Sub SetLayout(ByVal target As Range, ByVal numberFormat As String, ByVal across As Long, ByVal down As Long, ByVal wraps As Boolean, ByVal upright As Boolean)
    If numberFormat <> "" Then target.NumberFormat = numberFormat
    target.HorizontalAlignment = across
    target.VerticalAlignment = down
    If wraps Then target.WrapText = True
    If upright Then target.Orientation = xlUpward
End Sub

Private Sub Shade(ByVal target As Range, ByVal above As Double, ByVal fill As Long, ByVal colour As Long)
    ' Excel reads this formula in the user's own number notation, as & writes it.
    With target.FormatConditions.Add(xlCellValue, xlGreater, "=" & above)
        .Interior.Color = fill
        If colour >= 0 Then .Font.Color = colour
    End With
End Sub

' Panes and gridlines belong to the window, so the sheet has to be in it.
Private Sub SetView(ByVal sheet As Worksheet, ByVal frozenRows As Long, ByVal frozenColumns As Long, ByVal gridlines As Boolean)
    If sheet.Visible <> xlSheetVisible Then Exit Sub
    sheet.Parent.Activate
    sheet.Activate
    With ActiveWindow
        .DisplayGridlines = gridlines
        If .SplitRow = frozenRows And .SplitColumn = frozenColumns Then Exit Sub
        .FreezePanes = False
        .ScrollRow = 1
        .ScrollColumn = 1
        .SplitRow = frozenRows
        .SplitColumn = frozenColumns
        If frozenRows + frozenColumns > 0 Then .FreezePanes = True
    End With
End Sub

' Excel refuses all of this on a computer with no printer, which is no reason to warn.
Private Sub SetPage(ByVal sheet As Worksheet, ByVal landscape As Boolean, ByVal pagesWide As Long, ByVal titleRows As String, ByVal titleColumns As String)
    On Error Resume Next
    TalkToPrinter False
    With sheet.PageSetup
        .PaperSize = xlPaperA4
        .Orientation = IIf(landscape, xlLandscape, xlPortrait)
        .LeftMargin = 36
        .RightMargin = 36
        .PrintTitleRows = titleRows
        .PrintTitleColumns = titleColumns
        If pagesWide > 0 Then
            .Zoom = False
            .FitToPagesWide = pagesWide
            .FitToPagesTall = False
        End If
    End With
    TalkToPrinter True
End Sub

Private Sub TalkToPrinter(ByVal talk As Boolean)
#If Mac Then
#Else
    Application.PrintCommunication = talk
#End If
End Sub
