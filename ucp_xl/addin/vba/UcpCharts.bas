Option Explicit
Option Private Module

' The chart steps of UcpDress, in the look of hosts/file/charts.py.

Private Const INK As Long = &H404040
Private Const FAINT As Long = &HD9D9D9
Private drawn As Chart

Public Sub UcpStartChart(ByVal corner As Range, ByVal kind As Long, ByVal wide As Double, ByVal high As Double)
    Set drawn = Nothing
    Set drawn = corner.Worksheet.ChartObjects.Add(corner.Left, corner.Top, wide, high).Chart
    ' Excel may have guessed some series from the selection.
    Do While drawn.SeriesCollection.Count > 0
        drawn.SeriesCollection(1).Delete
    Loop
    drawn.ChartType = kind
End Sub

Public Sub UcpAddSeries(ByVal label As String, ByVal source As Worksheet, ByVal valuesAt As String, ByVal categoriesAt As String, ByVal kind As Long, ByVal colour As Long, ByVal marked As Boolean)
    Dim added As Series
    Set added = drawn.SeriesCollection.NewSeries
    added.Values = source.Range(valuesAt)
    added.XValues = source.Range(categoriesAt)
    added.Name = "=""" & Replace(label, """", """""") & """"
    added.ChartType = kind
    If kind = xlLine Or kind = xlXYScatterLines Then
        added.Format.Line.Visible = True
        added.Format.Line.ForeColor.RGB = colour
        added.Format.Line.Weight = 1.75
        added.MarkerStyle = IIf(marked, xlMarkerStyleCircle, xlMarkerStyleNone)
        If marked Then
            added.MarkerSize = 5
            added.MarkerBackgroundColor = colour
            added.MarkerForegroundColor = colour
        End If
    Else
        added.Format.Fill.ForeColor.RGB = colour
        If kind <> xlAreaStacked Then drawn.ChartGroups(1).GapWidth = 40
    End If
End Sub

' `labelEvery` is 0 for an axis of numbers.
Public Sub UcpSetAxis(ByVal which As Long, ByVal label As String, ByVal numberFormat As String, ByVal labelEvery As Long)
    Dim edge As Axis
    Set edge = drawn.Axes(which)
    If labelEvery > 0 Then
        ' A date axis would fold all the periods of a day into one point.
        edge.CategoryType = xlCategoryScale
        edge.TickLabelSpacing = labelEvery
        edge.TickMarkSpacing = labelEvery
    End If
    If numberFormat <> "" Then edge.TickLabels.NumberFormat = numberFormat
    edge.TickLabelPosition = xlTickLabelPositionLow
    SetText edge.TickLabels.Font, 9, False
    edge.HasTitle = (label <> "")
    If label <> "" Then
        edge.AxisTitle.Text = label
        SetText edge.AxisTitle.Characters.Font, 9, False
    End If
    edge.HasMajorGridlines = (which = xlValue)
    If which = xlValue Then edge.MajorGridlines.Format.Line.ForeColor.RGB = FAINT
    edge.Format.Line.ForeColor.RGB = FAINT
End Sub

Public Sub UcpSetFloor(ByVal lowest As Long)
    Dim edge As Axis
    Set edge = drawn.Axes(xlValue)
    edge.MinimumScale = lowest
End Sub

Public Sub UcpFinishChart(ByVal label As String, ByVal withLegend As Boolean)
    drawn.HasTitle = (label <> "")
    If label <> "" Then
        drawn.ChartTitle.Text = label
        SetText drawn.ChartTitle.Characters.Font, 11, True
    End If
    drawn.HasLegend = withLegend
    If withLegend Then
        drawn.Legend.Position = xlLegendPositionBottom
        SetText drawn.Legend.Font, 9, False
    End If
    drawn.ChartArea.Format.Line.ForeColor.RGB = FAINT
    Set drawn = Nothing
End Sub

Private Sub SetText(ByVal letters As Object, ByVal points As Double, ByVal isBold As Boolean)
    letters.Size = points
    letters.Bold = isBold
    letters.Color = INK
End Sub
