using static Fsw.Harness.Tests.Model.Recordings.Reading;

namespace Fsw.Harness.Tests.Model.Recordings;

[TestClass]
public sealed class PlainTableTests
{
    private const string PlainHeader = "t_s,x_m,y_m,yaw_rad\n";
    private const string Rows = "0,1,2,0\n0.5,1.25,-2.5,0.5\n";

    [TestMethod]
    [DataRow("Time (ms),X [mm],Y [cm],Heading [rad]\n100,1000,200,0\n600,1250,-250,0.5\n", "")]
    [DataRow("yaw_rad,pos_y_m,pos_x_m,timestamp_us\n0,2,1,0\n0.5,-2.5,1.25,500000\n", "")]
    [DataRow("t/s;x in m;y in m;theta/rad\n0;1;2;0\n0,5;1,25;-2,5;0,5\n", "")]
    [DataRow("time,x,y,yaw\n[s],[m],[m],[rad]\n" + Rows, "")]
    [DataRow("# Time [s]   X [m]   Y [m]   Yaw [rad]\n 0  1  2  0\n# a remark\n 0.5  1.25  -2.5  0.5\n", "")]
    [DataRow("sep=,\nRun,3,2024\n,t_s,x_m,y_m,heading_rad,\n0,0,1,2,0,\n,,,,,\n1,+5e-1,1.25,-2.5,.5,\n", "")]
    [DataRow("note,t_s,x_m,y_m,heading_rad\n\"a, \"\"b\"\"\nc\",\"0\",1,2,0\n,0.5,1.25,-2.5,0.5\n", "")]
    [DataRow("t_s,x_mm,y_mm,heading_rad\n0,\"1,000.0\",\"2,000.0\",0\n0.5,\"1,250.0\",\"-2,500.0\",0.5\n", "")]
    [DataRow("time,x_m,y_m,yaw_rad\n2024-02-29T23:59:59.75Z,1,2,0\n2024-03-01 01:00:00.25+01:00,1.25,-2.5,0.5\n", "")]
    [DataRow("time,x_m,y_m,yaw_rad\n9:59:59.5,1,2,0\n10:00:00,1.25,-2.5,0.5\n", "")]
    [DataRow("t_s;x_m;y_m;yaw_rad\n0,0;1,0;2,0;0\n0,5;1,25;-2,5;5.0e-1\n", "")]
    [DataRow("#,t_s,x_m,y_m,yaw_rad\n1,0,1,2,0\n2,0.5,1.25,-2.5,0.5\n", "")]
    [DataRow("t_s,x_m,z_m,yaw_rad\n" + Rows, "--y-column z_m")]
    [DataRow("time,x,y,yaw\n" + Rows, "--units m,s,rad")]
    [DataRow("t_ms,x_mm,y_mm,yaw_deg\n" + Rows, "--units m,s,rad")]
    [DataRow(Rows, "--time-column 1 --x-column 2 --y-column 3 --heading-column 4 --units m,s,rad")]
    [DataRow("Log\nClock,Jets,Now_X,Now_Y,Now_A_rad\n0,\"[1, 0]\",1,2,0\n0.5,\"[0, 0]\",1.25,-2.5,0.5\n", "--time-column clock --x-column Now_X --y-column Now_Y --heading-column Now_A --units m,s")]
    [DataRow("x_m,y_m,yaw_rad\n1,2,0\n1.25,-2.5,0.5\n", "--frame-rate 2")]
    [DataRow("frame,x_m,y_m,yaw_rad\n10,1,2,0\n60,1.25,-2.5,0.5\n", "--frame-rate 100")]
    [DataRow("t_s,x_m,y_m,a,b,c,d\n0,1,2,1,0,0,0\n0.5,1.25,-2.5,0.9689124217106447,0,0,0.24740395925452294\n", "--quaternion-columns b,c,d,a")]
    [DataRow("t_s,x_m,y_m,yaw_rad,ok\n0,1,2,0,1\n0.2,9,9,9,0\n0.5,1.25,-2.5,0.5,1\n", "--valid-column ok")]
    [DataRow("t_s,x_m,y_m,yaw_rad,occluded\n0,1,2,0,no\n0.2,9,9,9,yes\n0.5,1.25,-2.5,0.5,no\n", "")]
    [DataRow("t_s,x_m,y_m,yaw_rad,tracking\n0,1,2,0,optical\n0.5,1.25,-2.5,0.5,optical\n", "--valid-column none")]
    [DataRow("t_s,body,x_m,y_m,yaw_rad\n0,a,7,7,0\n0,b,1,2,0\n0.5,a,7,7,0\n0.5,b,1.25,-2.5,0.5\n", "--body b")]
    public void TitlesUnitsAndOptionsFindTheSamePoses(string text, string options) => Convert(text, options).AssertRows(Rows);

    [TestMethod]
    [DataRow("0,1,2,0\n0,1,2,0\n0.5,1.25,-2.5,0.5\n", "Line 3: the stamp repeats")]
    [DataRow("0,1,2,0\n0,5,2,0\n0.5,1.25,-2.5,0.5\n", "Line 3: the same stamp has another position")]
    [DataRow(Rows + "0.49,1.25,-2.5,0.5\n", "Line 4: the stamp is out of order")]
    [DataRow("3,,,\n4,,,\n7,1,2,0\n7.5,1.25,-2.5,0.5\n", "Line 2 and 1 more: a dropout before the first tracked frame")]
    [DataRow("0,1,2,0\n0.1,0,0,0\n0.49,0,0,0\n0.5,1.25,-2.5,0.5\n", "Line 3 and 1 more: the pose leaps to exact zeros")]
    [DataRow(Rows + "0.6,1.25,,0.5\n0.7,#N/A,#N/A,#N/A\n", "Line 4: a gap of 0.2 s, from 0.5 s to 0.7 s (a dropout of 2 frames)")]
    [DataRow(Rows + "#0.6,1,2,0\n", "Line 4: a comment among the rows")]
    [DataRow(Rows + "0.6,1.2\n", "Line 4: the last line is cut short")]
    [DataRow("0,1,2,6.283185307\n0.5,1.25,-2.5,-12.066370614", "Converted 2 poses")]
    [DataRow("0,1,2,0.00\n0.5,1.25,-2.5,0.5", "Line 3: the last line has no line end")]
    public void WhatIsLeftOutIsTold(string rows, string note) => Convert(PlainHeader + rows).AssertRows(Rows, note);

    [TestMethod]
    public void ThreeDecimalsAfterATypographicMinusAreNotThousands() =>
        Convert("t_s,x_mm,y_mm,yaw_rad\n0.5,\u2212301.125,1\u202F200.5,0\n").AssertRows("0,-0.301125,1.2005,0\n");

    [TestMethod]
    public void ABodyMayTrulyBeAtTheOrigin()
    {
        const string Path = "0,0,0,0\n10,1,0,0\n20,0,0,0\n";
        Convert(PlainHeader + Path).AssertRows(Path);
        Convert("t_s,x_m,y_m\n0,0,0\n10,1,0\n20,0,0\n", "--heading-column none").AssertRows(Path);
        Assert.Contains("Line 3: the pose leaps from exact zeros", Convert(PlainHeader + "0,0,0,0\n0.01,1,0,0\n").Error);
    }

    [TestMethod]
    [DataRow("", "", "the file is empty")]
    [DataRow("a\0\0\0\0\0\0\0\0\0\0\0\0", "", "not a text file")]
    [DataRow("Dear all,\nno data today.\n", "", "this is not a recording")]
    [DataRow(Header, "", "no whole row of poses")]
    [DataRow(Header + "0,,,\n1,,,\n", "", "not tracked in any of the 2 frames")]
    [DataRow("Title\ntime,x,y,yaw\n" + Rows, "", "line 2: there is no unit for 'time', 'x', 'y', 'yaw'. Put units in the titles, as in 'X [mm]', or give them as in --units m,s,rad")]
    [DataRow("t_s,x_m,y,yaw_rad\n" + Rows, "", "no unit for 'y'")]
    [DataRow("t_s,x [px],y [px],yaw_rad\n" + Rows, "", "'px', the unit of 'x [px]'")]
    [DataRow("t_s,x_m,y_m,yaw_m\n" + Rows, "", "is not one of rad, deg")]
    [DataRow("t_s,x_m,z_m,yaw_rad\n" + Rows, "", "--up y")]
    [DataRow("t_s,x_m,y_m,z_m\n" + Rows, "", "no column is known to hold heading")]
    [DataRow("t_s,x_m,y_m,yaw_rad,heading_deg\n0,1,2,0,0\n", "", "--heading-column")]
    [DataRow(Header + Rows, "--x-column x_n", "Did you mean 'x_m'?")]
    [DataRow(Header + Rows, "--y-column x_m", "column 2 cannot hold two")]
    [DataRow(Header + Rows + "1,1.2.3,2,0\n", "", "line 4: '1.2.3' in column 2 is not a number")]
    [DataRow("t_s;x_m;y_m;yaw_rad\n0,5;1.234.567;2;0\n", "", "line 2: '1.234.567' in column 2 is not a number")]
    [DataRow(Header + Rows + "#DIV/0!,1,2,0\n", "", "line 4: '#DIV/0!' in column 1 is not a time")]
    [DataRow(Header + Rows + "1,inf,2,0\n", "", "line 4: 'inf' in column 2 is not a number")]
    [DataRow(Header + Rows + "1,1e30,2,0\n", "", "line 4: the position is more than")]
    [DataRow(Header + Rows + ",1,2,0\n", "", "line 4: '' in column 1 is not a time")]
    [DataRow(Header + Rows + "1,\"1,234\",2,0\n", "", "line 4: '1,234' in column 2 has ','")]
    [DataRow("t_s\tx_mm\ty_mm\tyaw_deg\n0\t1,234\t2\t0\n", "", "line 2: '1,234' in column 2 could have a decimal mark or a thousands separator")]
    [DataRow(Header + Rows + "1,1,5,2,0\n", "", "line 4: the row has 5 cells")]
    [DataRow(Header + Rows + "1,1,2\n2,1,2,0\n", "", "line 4: the row is cut short")]
    [DataRow("t_s,x_m,y_m,yaw_rad,v\n0,1,2,0,7\n1,2,0,7\n2,1,2,0,7\n", "", "line 3: the row is cut short")]
    [DataRow(Header + Rows + "\"1,1,2,0\n", "", "line 4: a quote opens")]
    [DataRow(Header + Rows + Rows, "", "line 4: time runs backwards, by 0.5 s")]
    [DataRow(Header + Rows + "2e6,1,2,0\n", "", "line 4: this row is more than the limit")]
    [DataRow(Header + "1.7E+09,1,2,0\n1.7E+09,1,2,0\n1.7E+09,1,2,0\n", "", "every row has this row's stamp")]
    [DataRow("t_s,x_m,y_m,qx,qy,qz,qw\n0,1,2,0,0,2,1\n", "", "line 2: columns 4, 5, 6, 7 should hold a quaternion")]
    [DataRow(Header + Rows, "--units furlong", "no unit 'furlong'")]
    [DataRow(Header + Rows, "--units m,mm", "at most one unit each")]
    [DataRow(Header + Rows, "--up x", "--up must be one of")]
    [DataRow(Header + Rows, "--frame-rate 0", "--frame-rate must be")]
    [DataRow(Header + Rows, "--quaternion-columns a,b", "four columns")]
    public void WhatCannotBeReadIsRefusedWithItsCause(string text, string options, string cause) => Convert(text, options).AssertRefused(cause);

    [TestMethod]
    public void ABodyThatFirstAppearsLateIsNotMixedIn()
    {
        var text = "t_s,body,x_m,y_m,yaw_rad\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"{i},a,1,1,0\n")) + "300,b,2,2,0\n";
        Convert(text).AssertRefused("line 302: here is a second body, 'b'");
        Convert(text, "--body b").AssertRows("0,2,2,0\n");
    }
}
