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
Private python As String
#End If

' The workbook is not passed on: xlwings would look through its sheets for Python code.
Public Function UcpCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
#If Mac Then
    UcpCall = "#UCP: worksheet functions need Excel for Windows"
#Else
    Dim server As Variant, dllPath As String
    On Error GoTo failed
    If python = "" Then
        dllPath = UcpPlace(1) & "\" & DLL_NAME
        If LoadLibraryW(StrPtr(dllPath)) = 0 Then Err.Raise 1000, , DLL_NAME & " is missing. Press Doctor."
        python = UcpPlace(0)
    End If
    If ConnectTo(server) <> 0 Then Err.Raise 1000, , server
    UcpCall = server.CallUDF("ucp_xl.addin.functions.udfs", functionName, UcpTrimmed(arguments))
    Exit Function
failed:
    UcpCall = "#UCP: " & Err.Description
#End If
End Function

#If Mac Then
#Else
' The DLL takes its command in the ANSI code page, which has no Devanagari. The current folder
' reaches Python whole, so a Python in such a folder is started from there, by its name alone.
Private Function ConnectTo(ByRef server As Variant) As Long
    Const WORDS As String = "ucp_xl.addin.server $(CLSID)"
    Dim host As Object, before As String, cut As Long
    If Not python Like "*[! -~]*" Then
        ConnectTo = XLPyDLLActivateAuto(server, UcpPythonCommand(python, WORDS), 1)
        Exit Function
    End If
    Set host = CreateObject("WScript.Shell")
    before = host.CurrentDirectory
    cut = InStrRev(python, "\")
    host.CurrentDirectory = Left$(python, cut)
    ConnectTo = XLPyDLLActivateAuto(server, UcpPythonCommand("." & Mid$(python, cut), WORDS), 1)
    host.CurrentDirectory = before
End Function
#End If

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

Public Sub UcpDescribe(ByVal functionName As String, ByVal purpose As String, ByVal argumentHelp As Variant)
#If Mac Then
#Else
    Application.MacroOptions Macro:=UcpOwnMacro(functionName), Description:=purpose, Category:=UCP_TITLE, ArgumentDescriptions:=argumentHelp
#End If
End Sub

' Excel forgets the help between sessions. It refuses to take it while no workbook is in view,
' as when Excel starts, so the add-in then acts as one for a moment, without redrawing.
Public Sub UcpOfferHelp()
    Dim wasSaved As Boolean
    On Error Resume Next
    wasSaved = ThisWorkbook.Saved
    UcpDescribeFunctions
    If Err.Number <> 0 And ThisWorkbook.IsAddin Then
        Application.ScreenUpdating = False
        ThisWorkbook.IsAddin = False
        UcpDescribeFunctions
        ThisWorkbook.IsAddin = True
        Application.ScreenUpdating = True
    End If
    ThisWorkbook.Saved = wasSaved
End Sub
