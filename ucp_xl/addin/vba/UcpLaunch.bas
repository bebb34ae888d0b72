Option Explicit
Option Private Module

' Starts Python for a button and returns at once, so that Excel stays usable.
' xlwings' RunPython is not used: it waits, and it lets the open workbook name the interpreter.
' Nothing here reads a workbook's cells or its folder.

Public Const UCP_TITLE As String = "Unit commitment"
Private Const STARTING As String = "Unit commitment: starting"
Private Const LINGER_SECONDS As Long = 45
Private Const PERMISSION_DENIED As Long = 70
Private Const ASK_DOCTOR As String = " To find the cause, close Excel and double-click Install.cmd again, or run: ucp-xl doctor"

Private shown As String
Private clearAt As Date

' For a button that works on the active workbook. `answers` come from UcpAsk.
Public Sub UcpRun(ByVal action As String, ByVal answers As String)
    Dim frame As String
#If Mac Then
#Else
    frame = CStr(Application.Hwnd)
#End If
    If UcpStart(action & UcpField("book", ActiveWorkbook.Name) & UcpField("host", ThisWorkbook.Name) & UcpField("window", frame) & answers) Then UcpShow STARTING
End Sub

Public Function UcpHasBook() As Boolean
    UcpHasBook = Not ActiveWorkbook Is Nothing
    If Not UcpHasBook Then MsgBox "Open your workbook first. If it is in Protected View, press Enable Editing.", vbExclamation, UCP_TITLE
End Function

Public Function UcpStart(ByVal request As String) As Boolean
    Dim fault As String
    On Error GoTo failed
#If Mac Then
    AppleScriptTask "ucp-xl.applescript", "launchPython", request
#Else
    CreateObject("WScript.Shell").Run UcpPythonCommand(UcpPlace(0), "ucp_xl.addin " & request), 0, False
#End If
    UcpStart = True
    Exit Function
failed:
    fault = "Python could not be started (" & Err.Description & ")."
    If Err.Number = PERMISSION_DENIED Then fault = fault & " A security policy may stop Office from starting other programs."
    MsgBox fault & ASK_DOCTOR, vbCritical, UCP_TITLE
End Function

' -P keeps the current folder, which may be a workbook's, off the import path.
Public Function UcpPythonCommand(ByVal python As String, ByVal words As String) As String
    UcpPythonCommand = """" & python & """ -E -P -m " & words
End Function

' 0 is the interpreter, 1 is xlwings' folder of DLLs, and 2 is the folder of examples. What this
' user's own `ucp-xl install` recorded comes before what this file was built with.
Public Function UcpPlace(ByVal which As Long) As String
    UcpPlace = UcpBuiltWith(which)
#If Mac Then
#Else
    Dim files As Object, stream As Object, record As String
    ' Environ would turn a user name in Devanagari into question marks.
    record = CreateObject("WScript.Shell").ExpandEnvironmentStrings("%USERPROFILE%") & "\.ucp-xl\places.txt"
    Set files = CreateObject("Scripting.FileSystemObject")
    If Not files.FileExists(record) Then Exit Function
    Set stream = files.OpenTextFile(record, 1, False, -1)
    UcpPlace = Split(stream.ReadAll, vbCrLf)(which)
    stream.Close
#End If
End Function

' Only letters, digits and ".-_,=" reach the command line. addin/request.py reads them back.
Public Function UcpField(ByVal label As String, ByVal content As String) As String
    Dim position As Long, letter As String, coded As String
    For position = 1 To Len(content)
        letter = Mid$(content, position, 1)
        If letter Like "[A-Za-z0-9.-]" Then
            coded = coded & letter
        Else
            coded = coded & "_" & Right$("000" & Hex$(AscW(letter)), 4)
        End If
    Next position
    UcpField = "," & label & "=" & coded
End Function

' Opens an unsaved copy.
Public Sub UcpOpenExample(ByVal example As String)
    On Error GoTo failed
    Workbooks.Add UcpPlace(2) & Application.PathSeparator & example & ".xlsx"
    Exit Sub
failed:
    MsgBox "The workbook could not be opened (" & Err.Description & ")." & ASK_DOCTOR, vbCritical, UCP_TITLE
End Sub

' Puts a line on the status bar, and gives the bar back to Excel a little later.
Public Sub UcpShow(ByVal words As String)
    On Error Resume Next
    UcpStopTimer
    shown = words
    Application.StatusBar = words
    clearAt = Now + TimeSerial(0, 0, LINGER_SECONDS)
    Application.OnTime clearAt, UcpOwnMacro("UcpTimeUp")
End Sub

Public Sub UcpTimeUp()
    clearAt = 0
    If CStr(Application.StatusBar) <> shown Then Exit Sub
    Application.StatusBar = False
    ' Python has no window in which to say that it could not load.
    If shown = STARTING Then MsgBox "Python has not answered." & ASK_DOCTOR, vbExclamation, UCP_TITLE
End Sub

' Excel would reopen a closed workbook to run its timer.
Public Sub UcpStopTimer()
    On Error Resume Next
    If clearAt = 0 Then Exit Sub
    Application.OnTime clearAt, UcpOwnMacro("UcpTimeUp"), , False
    clearAt = 0
    If CStr(Application.StatusBar) = shown Then Application.StatusBar = False
End Sub

Public Function UcpOwnMacro(ByVal procedure As String) As String
    UcpOwnMacro = "'" & Replace(ThisWorkbook.Name, "'", "''") & "'!" & procedure
End Function
