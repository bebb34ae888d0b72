Option Explicit
Option Private Module

' A button's questions. Each adds its answer to `answers`, and is False if the user backs out.

Public Function UcpAskText(ByRef answers As String, ByVal label As String, ByVal prompt As String, ByVal title As String, ByVal required As Boolean) As Boolean
    Dim answer As Variant
    Do
        answer = Application.InputBox(prompt, title, Type:=2)
        If VarType(answer) = vbBoolean Then Exit Function
    Loop While required And Trim$(answer) = ""
    answers = answers & UcpField(label, answer)
    UcpAskText = True
End Function

Public Function UcpAskFlag(ByRef answers As String, ByVal label As String, ByVal prompt As String, ByVal title As String) As Boolean
    Dim answer As Long
    answer = MsgBox(prompt, vbYesNoCancel + vbQuestion + vbDefaultButton2, title)
    If answer = vbYes Then answers = answers & UcpField(label, "yes")
    UcpAskFlag = (answer <> vbCancel)
End Function

Public Function UcpAskFile(ByRef answers As String, ByVal label As String, ByVal prompt As String, ByVal title As String, ByVal required As Boolean, ByVal many As Boolean) As Boolean
    Dim answer As Variant, chosen As Variant
    If Not required Then
        answer = MsgBox(prompt & vbLf & vbLf & "Choose a file?", vbYesNoCancel + vbQuestion, title)
        UcpAskFile = (answer = vbNo)
        If answer <> vbYes Then Exit Function
    End If
#If Mac Then
    answer = Application.GetOpenFilename()
#Else
    answer = Application.GetOpenFilename(Title:=prompt, MultiSelect:=many)
#End If
    If VarType(answer) = vbBoolean Then Exit Function
    If Not IsArray(answer) Then answer = Array(answer)
    For Each chosen In answer
        answers = answers & UcpField(label, chosen)
    Next chosen
    UcpAskFile = True
End Function
