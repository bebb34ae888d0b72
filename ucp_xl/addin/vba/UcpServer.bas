Option Explicit
Option Private Module

' Passes a worksheet function to xlwings' COM server. The DLL's name holds xlwings' version,
' which is filled in when the add-in is built.

#If Mac Then
#Else
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
#If Win64 Then
Private Const DLL_NAME As String = "xlwings64-{xlwings}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{xlwings}.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
Private Const DLL_NAME As String = "xlwings32-{xlwings}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{xlwings}.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private serverCommand As String
#End If

' The workbook is not passed on: xlwings would look through its sheets for Python code.
Public Function UcpCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
#If Mac Then
    UcpCall = "#UCP: worksheet functions need Excel for Windows"
#Else
    Dim server As Variant, dllPath As String
    On Error GoTo failed
    If serverCommand = "" Then
        dllPath = UcpPlace(1) & "\" & DLL_NAME
        If LoadLibraryW(StrPtr(dllPath)) = 0 Then Err.Raise 1000, , DLL_NAME & " is missing. Run ucp-xl doctor."
        serverCommand = UcpPythonCommand("ucp_xl.addin.server $(CLSID)")
    End If
    If XLPyDLLActivateAuto(server, serverCommand, 1) <> 0 Then Err.Raise 1000, , server
    UcpCall = server.CallUDF("ucp_xl.addin.functions.udfs", functionName, UcpTrimmed(arguments))
    Exit Function
failed:
    UcpCall = "#UCP: " & Err.Description
#End If
End Function

' Whole columns end at the sheet's last used row: a million rows would take minutes to pass.
Public Function UcpTrimmed(ByVal arguments As Variant) As Variant
    Dim given As Range, used As Range, position As Long
    For position = 0 To UBound(arguments)
        If TypeName(arguments(position)) = "Range" Then
            Set given = arguments(position)
            If given.Rows.Count = given.Worksheet.Rows.Count Then
                Set used = given.Worksheet.UsedRange
                Set arguments(position) = given.Resize(used.Row + used.Rows.Count - 1)
            End If
        End If
    Next position
    UcpTrimmed = arguments
End Function

Public Function UcpJoined(ByVal leading As Variant, ByVal rest As Variant) As Variant
    Dim together() As Variant, part As Variant, total As Long, position As Long
    ReDim together(0 To UBound(leading) + UBound(rest) + 1)
    For Each part In Array(leading, rest)
        For position = 0 To UBound(part)
            If IsObject(part(position)) Then
                Set together(total) = part(position)
            Else
                together(total) = part(position)
            End If
            total = total + 1
        Next position
    Next part
    UcpJoined = together
End Function

' The function wizard calls a function at each keystroke, and disables the toolbars meanwhile.
Public Function UcpInWizard() As Boolean
    On Error Resume Next
    UcpInWizard = Not Application.CommandBars("Standard").Controls(1).Enabled
End Function

Public Sub UcpDescribe(ByVal functionName As String, ByVal purpose As String, ByVal argumentHelp As Variant)
#If Mac Then
#Else
    Application.MacroOptions Macro:=UcpOwnMacro(functionName), Description:=purpose, Category:=UCP_TITLE, ArgumentDescriptions:=argumentHelp
#End If
End Sub

' Excel forgets the help between sessions. It refuses to take it while no workbook is in view,
' as when Excel starts, so the add-in then shows itself for a moment.
Public Sub UcpOfferHelp()
    Dim wasSaved As Boolean
    On Error Resume Next
    wasSaved = ThisWorkbook.Saved
    UcpDescribeFunctions
    If Err.Number <> 0 And ThisWorkbook.IsAddin Then
        ThisWorkbook.IsAddin = False
        UcpDescribeFunctions
        ThisWorkbook.IsAddin = True
    End If
    ThisWorkbook.Saved = wasSaved
End Sub
