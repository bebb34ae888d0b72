Option Explicit
Option Private Module

' Changes to a workbook that xlwings cannot make alike on Windows and Mac. Python calls these.
' Each function answers "" or what went wrong: an error left to Excel would open the debugger.

Private Const STRUCTURE_PROTECTED As String = "the workbook's structure is protected (Review, Protect Workbook)"
Private frontBook As Workbook
Private frontSheet As Object

' A saved macro workbook keeps the VBA that it was built with. Raise this with each new macro or
' step, and let hosts/live/link.py do without it for a lower number.
Public Function UcpVbaVersion() As Long
    UcpVbaVersion = 2
End Function

' The sheet and its two markers are made in one call, so that no sheet of ours is left unmarked.
Public Function UcpAddSheet(ByVal bookName As String, ByVal title As String, ByVal marker As String, ByVal tag As String) As String
    Dim book As Workbook, sheet As Worksheet
    On Error GoTo failed
    Set book = Workbooks(bookName)
    If book.ProtectStructure Then
        UcpAddSheet = STRUCTURE_PROTECTED
        Exit Function
    End If
    UcpRememberView book
    Set sheet = book.Worksheets.Add(After:=book.Sheets(book.Sheets.Count), Count:=1)
    sheet.Name = title
    If marker = "" Then
        ' The user's from now on, and wide enough for a date and time.
        sheet.StandardWidth = 19
    Else
        book.Names.Add Name:=marker, RefersTo:=UcpReference(sheet, "$A$1"), Visible:=False
        ' Only this name's scope counts. LibreOffice makes no name that is not for cells.
        sheet.Names.Add Name:=tag, RefersTo:=UcpReference(sheet, "$A$1"), Visible:=False
    End If
    UcpRestoreView
    Exit Function
failed:
    UcpAddSheet = Err.Description
    UcpRestoreView
End Function

' Copies the only sheet of a file, with its Table, notes and validation, and leaves it in view.
Public Function UcpCopySheet(ByVal bookName As String, ByVal title As String, ByVal filePath As String) As String
    Dim book As Workbook, source As Workbook
    On Error GoTo failed
    Set book = Workbooks(bookName)
    If book.ProtectStructure Then
        UcpCopySheet = STRUCTURE_PROTECTED
        Exit Function
    End If
    Set source = Workbooks.Open(filePath)
    source.Worksheets(title).Copy After:=book.Sheets(book.Sheets.Count)
    CloseUnsaved source
    book.Activate
    Exit Function
failed:
    UcpCopySheet = Err.Description
    CloseUnsaved source
End Function

Private Sub CloseUnsaved(ByVal book As Workbook)
    On Error Resume Next
    book.Close False
End Sub

Public Function UcpMakeWritable(ByVal bookName As String, ByVal title As String) As String
    Dim sheet As Worksheet
    On Error GoTo failed
    Set sheet = Workbooks(bookName).Worksheets(title)
    If sheet.ProtectContents Then
        UcpMakeWritable = "it is protected (Review, Unprotect Sheet)"
        Exit Function
    End If
    Unfilter sheet
    Exit Function
failed:
    UcpMakeWritable = Err.Description
End Function

' Excel scrambles a block that is written over filtered rows. It objects if none are filtered.
Private Sub Unfilter(ByVal sheet As Worksheet)
    Dim tables As Long, position As Long
    On Error Resume Next
    tables = sheet.ListObjects.Count
    For position = 1 To tables
        sheet.ListObjects(position).AutoFilter.ShowAllData
    Next position
    sheet.ShowAllData
End Sub

' No cell is deleted, so that formulas which refer to this sheet keep their references.
Public Function UcpEmptySheet(ByVal bookName As String, ByVal title As String) As String
    Dim sheet As Worksheet
    On Error GoTo failed
    Set sheet = Workbooks(bookName).Worksheets(title)
    ResetLayout sheet
    sheet.Cells.Clear
    Do While sheet.ChartObjects.Count > 0
        sheet.ChartObjects(1).Delete
    Loop
    Exit Function
failed:
    UcpEmptySheet = Err.Description
End Function

' Undoes what the user or the last solve did to the rows and columns, as far as Excel allows.
Private Sub ResetLayout(ByVal sheet As Worksheet)
    Dim tables As Long, position As Long
    On Error Resume Next
    tables = sheet.ListObjects.Count
    For position = tables To 1 Step -1
        sheet.ListObjects(position).Unlist
    Next position
    sheet.AutoFilterMode = False
    With sheet.UsedRange
        .EntireRow.Hidden = False
        .EntireRow.UseStandardHeight = True
        .EntireColumn.ColumnWidth = sheet.StandardWidth
    End With
End Sub

' Moves the Table or the name that is called `label`, or else defines it.
Public Function UcpSetRegion(ByVal bookName As String, ByVal title As String, ByVal label As String, ByVal cellsAt As String) As String
    Dim sheet As Worksheet, table As ListObject, hadTotals As Boolean
    On Error GoTo failed
    Set sheet = Workbooks(bookName).Worksheets(title)
    For Each table In sheet.ListObjects
        If StrComp(table.Name, label, vbTextCompare) = 0 Then
            hadTotals = table.ShowTotals
            If hadTotals Then table.ShowTotals = False
            table.Resize sheet.Range(cellsAt)
            If hadTotals Then table.ShowTotals = True
            Exit Function
        End If
    Next table
    Workbooks(bookName).Names.Add Name:=label, RefersTo:=UcpReference(sheet, cellsAt)
    Exit Function
failed:
    UcpSetRegion = Err.Description
End Function

' The last row or column that holds anything, for a sheet whose formats reach far past its data.
Public Function UcpLastFilled(ByVal bookName As String, ByVal title As String, ByVal byRows As Boolean) As Long
    Dim sheet As Worksheet, rest As Range, corner As Range, low As Long, high As Long, middle As Long
    On Error GoTo failed
    Set sheet = Workbooks(bookName).Worksheets(title)
    Set corner = sheet.Cells(sheet.Rows.Count, sheet.Columns.Count)
    low = 1
    high = IIf(byRows, corner.Row, corner.Column)
    Do While low < high
        middle = (low + high + 1) \ 2
        Set rest = sheet.Range(sheet.Cells(IIf(byRows, middle, 1), IIf(byRows, 1, middle)), corner)
        If Application.WorksheetFunction.CountA(rest) > 0 Then low = middle Else high = middle - 1
    Loop
    UcpLastFilled = low
    Exit Function
failed:
    UcpLastFilled = 0
End Function

' VBA speaks of formats in English. From Python, a German Excel says Standard for General.
' This one answers "=" and the format, which is "" where the cells differ.
Public Function UcpGetFormat(ByVal bookName As String, ByVal title As String, ByVal cellsAt As String) As String
    Dim code As Variant
    On Error GoTo failed
    code = Workbooks(bookName).Worksheets(title).Range(cellsAt).NumberFormat
    UcpGetFormat = "="
    If VarType(code) = vbString Then UcpGetFormat = "=" & code
    Exit Function
failed:
    UcpGetFormat = Err.Description
End Function

Public Function UcpSetFormat(ByVal bookName As String, ByVal title As String, ByVal cellsAt As String, ByVal code As String) As String
    On Error GoTo failed
    Workbooks(bookName).Worksheets(title).Range(cellsAt).NumberFormat = code
    Exit Function
failed:
    UcpSetFormat = Err.Description
End Function

Public Function UcpSelect(ByVal bookName As String, ByVal title As String, ByVal cellsAt As String) As String
    On Error GoTo failed
    Application.Goto Workbooks(bookName).Worksheets(title).Range(cellsAt)
    Exit Function
failed:
    UcpSelect = Err.Description
End Function

Public Function UcpReference(ByVal sheet As Worksheet, ByVal cellsAt As String) As String
    UcpReference = "='" & Replace(sheet.Name, "'", "''") & "'!" & cellsAt
End Function

' Each sheet keeps its own selection, so going back to the sheet restores it.
Public Sub UcpRememberView(ByVal book As Workbook)
    Application.ScreenUpdating = False
    Set frontBook = ActiveWorkbook
    Set frontSheet = book.ActiveSheet
End Sub

Public Sub UcpRestoreView()
    On Error Resume Next
    frontSheet.Activate
    frontBook.Activate
    Set frontSheet = Nothing
    Set frontBook = Nothing
End Sub
