// Layouts of laboratory sheets and flow tables that are easy to misread. Expected values are read off the
// text.
#include "tests/service/importing/importing_support.hpp"

namespace loadline::test::importing {
namespace {

TEST_CASE("a non-detect's mark goes to its own result, wherever the sheet puts it") {
  check_printed(import_text("samples", "Site,Date,,Fe (mg/L),,Al (mg/L)\nA,2020-01-05,<,0.05,,1\n"),
                {"fe,total,0.05,mg/L,true", "al,total,1,mg/L,false"});
  check_printed(import_text("samples", "Site,Date,Qual,Fe (mg/L),Qual,Al (mg/L)\nA,2020-01-06,,3,<,0.1\n"),
                {"fe,total,3,mg/L,false", "al,total,0.1,mg/L,true"});
  check_printed(import_text("samples", "Site,Date,Fe (mg/L),Fe MDL,Al (mg/L)\nA,2020-01-06,ND,0.02,≤0.1\n"),
                {"fe,total,0.02,mg/L,true", "al,total,0.1,mg/L,true"});
  check_printed(import_text("samples",
                            "Station,Date,Analyte,Result,UOM,Lab Qualifier,Detect "
                            "Flag,RL,Batch\nA,2020-01-05,Iron,0.05,mg/L,U,,,7\nA,2020-01-05,Aluminum,,mg/"
                            "L,,N,0.2,7\nA,2020-01-05,Manganese,9,mg/L,R,Y,,7\n"),
                {"fe,total,0.05,mg/L,true", "al,total,0.2,mg/L,true"},
                {"other columns: 1 ('Batch')", "rejected: 1"});
}

TEST_CASE("fractions and units are read from further rows of the header, and from columns") {
  check_printed(
      import_text("samples", "Site,Date,Iron (mg/L),,pH\n,,Dissolved,Total,\nA,2020-01-05,0.2,3,6\n"),
      {"fe,dissolved,0.2,", "fe,total,3,"});
  check_printed(import_text("samples", "Site,Date,Iron,pH\nID,mm/dd/yyyy,ug/L,SU\nA,01/15/2020,300,6\n"),
                {"fe,total,0.3,", "ph,,6,"});
  check_printed(import_text("samples",
                            "Site,Date,Iron,Iron "
                            "Units,Fraction\nA,2020-01-05,300,ug/L,Total\nA,2020-01-05,0.1,mg/L,Dissolved\n"),
                {"fe,total,0.3,", "fe,dissolved,0.1,"});
  check_printed(import_text("samples", "Site,Date,Fe (mg/L),,pH\nA,2020-01-05,0.2,3,6\n"), {"fe,total,0.2,"},
                {"download:2: warning: found '3' in column 4"});
}

TEST_CASE("a dry day is a flow of 0, and a day's flow may have a time or a date in three columns") {
  check_printed(import_text("samples", "Site,Date,Flow (L/s)\nA,2020-01-05,dry\n"), {"flow,,0,"});
  check_printed(import_text("flow", "Date,Flow (ML/d)\n2020-01-01 12:00,86.4\n2020-01-02 12:00,ZFl\n"),
                {"2020-01-01,1\n2020-01-02,0\n"});
  check_printed(import_text("flow", "Year,Month,Day,Flow (L/s)\n2020,1,2,500\n"), {"2020-01-02,0.5\n"});
  check_printed(import_text("flow", "Date;Flow (m3/s)\n2020-01-01;,5\n"), {"2020-01-01,0.5\n"});
}

}  // namespace
}  // namespace loadline::test::importing
