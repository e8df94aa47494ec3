#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <random>

#include "io/folder.hpp"

namespace taut::test {
namespace {

using namespace std::string_literals;
using Tables = InFolder;

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string wide;
  for (const char letter : ascii) {
    wide += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  }
  return wide;
}

TEST_F(Tables, AMatrixIsTheSameHoweverItIsSaved) {
  const std::string plain = "1.5,-2,3000,4\n8,0.25,6,-7\n";
  for (const std::string& text : {
           plain,
           "1.5,-2,3000,4\r\n8,0.25,6,-7"s,
           "1.5,-2,3000,4\r8,0.25,6,-7\r"s,
           "\xEF\xBB\xBF" + plain,
           "\xFF\xFE" + utf16(plain, false),
           "\xFE\xFF" + utf16(plain, true),
           utf16(plain, false),
           "1.5\t-2\t3000\t4\n8\t0.25\t6\t-7\n"s,
           "  1.5   -2  3000  4 \n  8   0.25    6 -7\n"s,
           "1.5\t\t-2\t3000\t4\n8\t\t0.25\t6\t\t-7\n"s,
           "2024\n" + plain,
           "a|b|c|d\n---|---|---|---\n1.5|-2|3000|4\n8|0.25|6|-7\n"s,
           "1.5 | -2 | 3000 | 4\n8 | 0.25 | 6 | -7\n"s,
           "1.5, -2, 3000, 4\n8, 0.25, 6, -7\n"s,
           "sep=;\n1,5;-2;3000;4\n8;0,25;6;-7\n"s,
           "1,5 -2 3000 4\n8 0,25 6 -7\n"s,
           "1,5;-2;3.000;4\n8;0,25;6;-7\n"s,
           "1,5;-2;3 000;4\n8;0,25;6;-7\n"s,
           "1.5,-2,\"3,000\",4\n8,0.25,6,-7\n"s,
           "\"1,5\",-2,3000,4\n8,\"0,25\",6,-7\n"s,
           "\"1.5\",\"-2\",\"3000\",\"4\"\n\"8\",\"0.25\",\"6\",\"-7\"\n"s,
           "+1.5,\u22122,3D3,4.\n8e0,.25,6,-7\n"s,
           "Survey of 2024, north field\n\n# in metres\n" + plain + "\n\n",
           "H\xF6he,,,\n,,,\n" + plain + ",,,\n",
           "V1,V2,\"V\n3\",V4\n" + plain,
           "1.5,-2,3000,4 # the top row\n8,0.25,6,-7\n"s,
       }) {
    SCOPED_TRACE(text);
    EXPECT_TRUE(holds(read("a.csv", text), "values", {1.5, -2, 3000, 4, 8, 0.25, 6, -7}, {2, 4}));
    EXPECT_EQ(notes, "");
  }
}

TEST_F(Tables, WhatIsLeftOutOfAMatrixIsNoted) {
  for (const auto& [text, note] : {
           std::pair{"1,2,\n4,3,\n", "1 empty column"},
           {",1,2\n,4,3\n", "1 empty column"},
           {"1,2\n,\n4,3\n", "skipped line 2"},
           {"1,2\n4,3\nSource: a survey\n", "from line 3 on"},
           {"\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",4,3\n", "rows' names"},
           {"V1 V2\n1 1 2\n2 4 3\n", "rows' names"},
           {"1,2\n4,3\nTotal:,5\n", "from line 3 on"},
           {"north,1,2\nsouth,4,3\n", "rows' names"},
       }) {
    SCOPED_TRACE(text);
    EXPECT_TRUE(holds(read("a.csv", text), "values", {1, 2, 4, 3}, {2, 2}));
    EXPECT_TRUE(noted(note));
  }
}

TEST_F(Tables, HolesHaveManySpellings) {
  EXPECT_TRUE(holds(read("a.csv", "NA,1,,nan\n#N/A,null,-9999,2\n", {.nodata = -9999}), "values",
                    {kHole, 1, kHole, kHole, kHole, kHole, kHole, 2}, {2, 4}));
}

TEST_F(Tables, AxisHeadersAreFoundUnderAnyCorner) {
  for (const std::string text : {",10,20,30\n5,1,2,4\n3,7,8,9\n", "y\\x,10,20,30\n5,1,2,4\n3,7,8,9\n",
                                 "Map 7\nload / speed;10;20;30;\n5;1;2;4;\n3;7;8;9;\n",
                                 "load,10 rpm,20 rpm,30 rpm\n5,1,2,4\n3,7,8,9\n",
                                 "   10 20 30\n5 1 2 4\n3 7 8 9\n", ",,10,20,30\n,5,1,2,4\n,3,7,8,9\n"}) {
    SCOPED_TRACE(text);
    const Scene scene = read("a.csv", text);
    EXPECT_TRUE(holds(scene, "x", {10, 20, 30}));
    EXPECT_TRUE(holds(scene, "y", {5, 3}));
    EXPECT_TRUE(holds(scene, "values", {1, 2, 4, 7, 8, 9}, {2, 3}));
  }
}

TEST_F(Tables, ANumberInTheCornerNeedsTheLayoutToBeSaid) {
  const std::string text = "0,100,200,300\n1,5,6,5\n2,6,7,5\n3,4,4,4\n";
  EXPECT_FALSE(read("a.csv", text).contains("x"));
  EXPECT_TRUE(noted("--layout table"));
  EXPECT_TRUE(holds(read("a.csv", text, {.layout = Layout::table}), "x", {100, 200, 300}));
  EXPECT_EQ(notes, "");
}

TEST_F(Tables, AHoleInTheCornerOfAPlaneIsNotTakenForHeadersInSilence) {
  const std::string rest = ",1,2,3\n2,3,4,5\n4,5,6,7\n6,7,8,9\n";
  EXPECT_FALSE(read("a.csv", "NaN" + rest).contains("x"));
  EXPECT_TRUE(read("a.csv", rest).contains("x"));
  EXPECT_TRUE(noted("--layout matrix"));
  EXPECT_FALSE(read("a.csv", rest, {.layout = Layout::matrix}).contains("x"));
}

TEST_F(Tables, RowsOfXyzGiveOneGridInEveryOrder) {
  std::array<std::string, 4> lines = {"0 0 1\n", "0 1 3\n", "1 0 2\n", "1 1 4\n"};
  do {
    EXPECT_DOUBLE_EQ(height_at(read("a.txt", lines[0] + lines[1] + lines[2] + lines[3]), 0.5, 0.5), 2.5);
  } while (std::ranges::next_permutation(lines).found);
}

TEST_F(Tables, AnAbsentPointIsAHole) {
  EXPECT_TRUE(holds(read("a.xyz", "1 1 4\n0 0 1\n0 1 3\n"), "values", {1, kHole, 3, 4}, {2, 2}));
}

TEST_F(Tables, ColumnsAreFoundByName) {
  for (const std::string text :
       {"Z,Y,X\n1,0,5\n2,0,6\n3,1,5\n4,1,6\n",
        "site,lat,lon,Elevation (m)\na,0,5,1\nb,0,6,2\nc,1,5,3\nd,1,6,4\n",
        ",y,x,rain\n0,0,5,1\n1,0,6,2\n2,1,5,3\n3,1,6,4\n", "# y x z\n0 5 1\n0 6 2\n1 5 3\n1 6 4\n",
        "y [m] x [m] z [m]\n0 5 1\n0 6 2\n1 5 3\n1 6 4\n",
        "y,x,z\nm,m,m\n0,5,1\n0,6,2\n1,5.000000000000001,3\n1,6,4\n"}) {
    SCOPED_TRACE(text);
    const Scene scene = read("a.csv", text);
    EXPECT_TRUE(holds(scene, "x", {5, 6}));
    EXPECT_TRUE(holds(scene, "values", {1, 2, 3, 4}, {2, 2}));
  }
}

TEST_F(Tables, HeadingsMayBePadded) {
  for (const std::string headings : {"POINT_Y,POINT_X,h", "y-coordinate,x-coordinate,h", "YCoord,XCoord,h",
                                     "lat_dd,lon_dd,h", "'y','x','z'", "Y pos [mm],X pos [mm],h"}) {
    EXPECT_TRUE(holds(read("a.csv", headings + "\n0,5,1\n0,6,2\n1,5,3\n1,6,4\n"), "x", {5, 6})) << headings;
  }
}

TEST_F(Tables, ARowOfTotalsIsNoNode) {
  EXPECT_TRUE(
      holds(read("a.csv", "site,x,y,z\na,0,0,1\nb,1,0,2\nc,0,1,3\nd,1,1,4\nTotal,2,2,10\n"), "x", {0, 1}));
}

TEST_F(Tables, TwoTabsInEveryRowAreNoted) {
  EXPECT_TRUE(holds(read("a.tsv", "1\t\t2\n4\t\t3\n"), "values", {1, kHole, 2, 4, kHole, 3}, {2, 3}));
  EXPECT_TRUE(noted("column 2"));
}

TEST_F(Tables, AVariablePicksTheColumnOfValues) {
  const std::string text = "x,y,elev_m,elev_ft,Rain (mm)\n0,0,1,5,9\n1,0,2,6,8\n0,1,3,7,7\n1,1,4,8,6\n";
  EXPECT_TRUE(holds(read("a.csv", text), "values", {1, 2, 3, 4}, {2, 2}));
  EXPECT_TRUE(noted("took \"elev_m\""));
  EXPECT_TRUE(holds(read("a.csv", text, {.variable = "elev_ft"}), "values", {5, 6, 7, 8}, {2, 2}));
  EXPECT_TRUE(holds(read("a.csv", text, {.variable = "rain"}), "values", {9, 8, 7, 6}, {2, 2}));
  EXPECT_TRUE(refuses("a.csv", text, "its headings are \"x\"", {.variable = "elev"}));
}

TEST_F(Tables, ColumnsAfterXyzAreNotTakenForAMatrixInSilence) {
  const std::string text = "0 0 1 255\n1 0 2 255\n0 1 3 128\n1 1 4 0\n";
  EXPECT_FALSE(read("a.txt", text).contains("x"));
  EXPECT_TRUE(noted("--layout xyz"));
  EXPECT_TRUE(holds(read("a.xyz", text), "values", {1, 2, 3, 4}, {2, 2}));
  EXPECT_TRUE(noted("columns 1, 2 and 3 of its 4"));
}

TEST_F(Tables, AnInstrumentsLongPreambleIsSkipped) {
  std::string text;
  for (int line = 0; line < 100; ++line) {
    text += fmt::format("Setting {}: {} mm\n", line, 3 * line);
  }
  for (int row = 0; row < 100; ++row) {
    text += "1,5;2;9;4;5;6;7;8\n";
  }
  EXPECT_EQ(read("a.csv", text).find("values")->numbers()->shape(), (Array::Shape{100, 8}));
}

TEST_F(Tables, InfinityIsAHoleOnlyAsTheMarker) {
  EXPECT_TRUE(
      holds(read("a.csv", "-Inf,2\n4,3\n", {.nodata = -HUGE_VAL}), "values", {kHole, 2, 4, 3}, {2, 2}));
  EXPECT_TRUE(refuses("a.csv", "1,2\n4,inf\n", "\"inf\" is not", {.nodata = -HUGE_VAL}));
}

TEST_F(Tables, APointThatCouldGroupThousandsIsNoted) {
  EXPECT_TRUE(holds(read("a.csv", "1.234;2\n4;3\n"), "values", {1.234, 2, 4, 3}, {2, 2}));
  EXPECT_TRUE(noted("\"1.234\" as 1.234"));
}

TEST_F(Tables, ACommaThatCouldGroupThousandsIsNoted) {
  EXPECT_TRUE(holds(read("a.csv", "1,234;2\n4;3\n"), "values", {1.234, 2, 4, 3}, {2, 2}));
  EXPECT_TRUE(noted("\"1,234\" as 1.234"));
}

TEST_F(Tables, ADecimalCommaIsFoundFarDown) {
  std::string text;
  for (int row = 0; row < 500; ++row) {
    text += "0;0\n";
  }
  EXPECT_EQ((*read("a.csv", text + "0;2,5\n").find("values")->numbers())(500, 1), 2.5);
}

TEST_F(Tables, FaultsAreNamedWithTheirPlace) {
  EXPECT_TRUE(refuses("a.csv", "1,2,3\n\n4,5,6\n7,8,1.2.3\n", "line 4, column 3: \"1.2.3\" is not a number"));
  EXPECT_TRUE(refuses("a.csv", "1,2x,3,4\n4,5,6,7\n7,8,9,0\n", "line 1, column 2"));
  EXPECT_TRUE(refuses("a.csv", "1O,2,3,4\n4,5,6,7\n7,8,9,0\n", "line 1, column 1"));
  EXPECT_TRUE(refuses("a.csv", "1,2\n3,inf\n", "\"inf\" is not"));
  EXPECT_TRUE(refuses("a.csv", "1,2\n3,1e999\n", "\"1e999\" is not"));
  EXPECT_TRUE(refuses("a.csv", "1,2\n#DIV/0!,3\n5,6\n", "line 2, column 1"));
  EXPECT_TRUE(refuses("a.csv", "1,2\n3,\x1B[2J\n", "\"\\x1b[2J\""));
  EXPECT_TRUE(refuses("a.csv", "1,2,3\n4,5\n7,8,9\n", "line 2: it has 2 cells, but line 1 has 3"));
  EXPECT_TRUE(
      refuses("a.csv", "y,0,1,2,3,4\n0,1,2,3,4\n1,1,2,3,4\n", "5 values of x, but the rows below have 4"));
  EXPECT_TRUE(refuses("a.csv", "y,0,1O,2\n0,1,2,3\n1,1,2,3\n", "line 1, column 3"));
  EXPECT_TRUE(refuses("a.csv", "1,2\n3,4\nSecond table\n5,6\n", "line 3"));
  EXPECT_TRUE(refuses("a.csv", "1.5;2\n3,5;4\n", "decimal commas"));
  EXPECT_TRUE(refuses("a.csv", "1,\"2\n3,4\n", "never closed"));
  EXPECT_TRUE(refuses("a.csv", "", "no rows of numbers"));
  EXPECT_TRUE(refuses("a.csv", "1,2,3\n", "1 row and 3 columns"));
  EXPECT_TRUE(refuses("a.csv", "PK\3\4\24\0\0\0"s, "not a text file"));
  EXPECT_TRUE(refuses("a.csv", "x,y,z\n0.1,0.7,1\n0.4,0.2,2\n0.9,0.5,3\n0.3,0.8,4\n", "form no grid"));
  EXPECT_TRUE(refuses("a.xyz", "0 0 1\n0 1 2\n1 0 3\n1 1 4\n0 0 5\n", "(0, 0) is given twice"));
  EXPECT_TRUE(refuses("a.csv", "x,y,a,b\n0,0,1,1\n", "name that column z"));
}

TEST_F(Tables, AFaultInTheFirstCellDoesNotMakeItsRowAHeading) {
  for (const std::string cell : {"-inf", "#DIV/0!", "about 1", "1.2.3"}) {
    SCOPED_TRACE(cell);
    EXPECT_TRUE(refuses("a.csv", cell + ",2,9,4\n5,6,7,8\n1,2,3,4\n", "line 1, column 1"));
    EXPECT_TRUE(refuses("a.csv", "x,y,z\n" + cell + ",0,1\n1,0,2\n0,1,3\n1,1,4\n", "line 2, column 1"));
    EXPECT_TRUE(refuses("a.xyz", cell + ",0,1\n1,0,2\n0,1,3\n1,1,4\n", "line 1, column 1"));
    EXPECT_TRUE(refuses("a.csv", cell + ",0\n1,2\n2,3\n", "line 1, column 1", {.curve = true}));
    EXPECT_THROW(read_positions(save("a.csv", cell + ",1\n2,3\n4,5\n"), 2), Error);
  }
  EXPECT_TRUE(refuses("a.csv", "1\n2\ninf\n", "line 3, column 1", {.curve = true}));
}

TEST_F(Tables, CurvesAreListsGraphsOrPoints) {
  EXPECT_TRUE(holds(read("a.csv", "3\n1\n2\n", {.curve = true}), "values", {3, 1, 2}));
  EXPECT_TRUE(holds(read("a.csv", "3,1,2\n", {.curve = true}), "values", {3, 1, 2}));
  const Scene graph = read("a.csv", "0,3\n2,1\n5,2\n", {.curve = true});
  EXPECT_TRUE(holds(graph, "x", {0, 2, 5}));
  EXPECT_TRUE(holds(graph, "values", {3, 1, 2}));
  EXPECT_TRUE(
      holds(read("a.csv", "x,y\n0,0\n1,1\n0,2\n", {.curve = true}), "values", {0, 0, 1, 1, 0, 2}, {3, 2}));
}

TEST_F(Tables, PositionsAreFoundByNameOrByPlace) {
  EXPECT_EQ(read_positions(save("a.csv", "id,y,x\np,1,2\nq,3,4\n"), 2).to_vector(), (Numbers{2, 1, 4, 3}));
  EXPECT_EQ(read_positions(save("a.csv", "1,2\n"), 2).to_vector(), (Numbers{1, 2}));
  EXPECT_EQ(read_positions(save("a.csv", "0.5\n1.5\n"), 1).to_vector(), (Numbers{0.5, 1.5}));
  EXPECT_THROW(read_positions(save("a.csv", "0.5\n1.5\n"), 2), Error);
}

// Large enough to cross the reader's blocks, at other places in each round.
TEST_F(Tables, RandomMatricesReadBackExactly) {
  std::mt19937 random(7);
  std::normal_distribution<double> height(0, 500);
  for (const char delimiter : {',', ';', '\t', ' '}) {
    for (const char* line_end : {"\n", "\r\n", "\r"}) {
      const std::size_t columns = 4 + random() % 300;
      Numbers numbers(20000 / columns * columns);
      std::string text;
      for (std::size_t k = 0; k < numbers.size(); ++k) {
        numbers[k] = random() % 1000 == 0 ? kHole : height(random);
        text +=
            fmt::format("{}{}", numbers[k], (k + 1) % columns == 0 ? line_end : std::string(1, delimiter));
      }
      if (delimiter == ';') {
        std::ranges::replace(text, '.', ',');
      }
      EXPECT_TRUE(holds(read("a.csv", text), "values", numbers, {numbers.size() / columns, columns}));
    }
  }
}

}  // namespace
}  // namespace taut::test
