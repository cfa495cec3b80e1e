use super::{Reading, Unknowns, claims, ibex::SIGNATURE};
use crate::coordinate::Coordinate;

fn read(names: &str, contents: impl AsRef<[u8]>) -> Result<Reading, String> {
    let unknowns = Unknowns::named(names.split(' ').map(String::from).collect());
    claims(contents.as_ref(), &unknowns)
}

/// `expected` has `;` between solutions and spaces between values. Returns the notes.
#[track_caller]
fn reads(names: &str, contents: impl AsRef<[u8]>, expected: &str) -> String {
    let shown = String::from_utf8_lossy(contents.as_ref()).into_owned();
    let found = read(names, contents).unwrap_or_else(|fault| panic!("{shown:?}: {fault}"));
    let parts = |at: &Coordinate| (at.real.clone(), at.imaginary.clone().unwrap_or_default());
    let row =
        |row: &str| -> Vec<_> { row.split(' ').map(|v| parts(&v.parse().unwrap())).collect() };
    let expected: Vec<_> = expected.split_terminator(';').map(row).collect();
    let rows = found.list.iter();
    let rows: Vec<Vec<_>> = rows
        .map(|claim| claim.iter().map(parts).collect())
        .collect();
    assert_eq!(rows, expected, "{shown:?}");
    found.notes.join("\n")
}

#[track_caller]
fn refuses(names: &str, contents: impl AsRef<[u8]>, expected: &str) {
    let shown = String::from_utf8_lossy(contents.as_ref()).into_owned();
    match read(names, contents) {
        Ok(found) => panic!("{shown:?} was read as {found:?}"),
        Err(fault) => assert!(fault.contains(expected), "{shown:?}: {fault}"),
    }
}

const TWO: &str = "1.5 -2;0.25 4";

#[test]
fn tables_as_programs_and_people_write_them() {
    for text in [
        "1.5,-2\n0.25,4",
        "x,y\r\n1.5,-2\r\n0.25,4\r\n",
        "x,y\r1.5,-2\r0.25,4\r",
        "\u{FEFF}Y , X\n-2, 1.5\n\n,\n4, 0.25\n\x1A",
        "y\tx\n-2\t1,5\n4\t0,25\n",
        "sep=;\ny;x\n-2;1,5\n4;0,25\n",
        "1,5;-2\n0,25;4\n",
        "1,5 -2\n0,25 4\n",
        "\"1.5\"\t\"-2\"\n\"0.25\"\t\"4\"\n",
        "1.5,\t-2\n0.25,\t4\n",
        "x,y\n\"1,5\",-2\n\"0,25\",4\n",
        "Roots of run 7; final,,\n\n,y,x\n,-2,1.5\n,4,0.25\n",
        "Roots for x and y\ny x\n-2 1.5\n4 0.25\n",
        "tolerance,1e-6\ny,x\n-2,1.5\n4,0.25\n",
        "# state y x why\nok -2 1.5 a\nok 4 0.25 b\n",
        "A title\n,1.5,-2\n,0.25,4\n",
        "# y x\n-2.000e+00 1.500e+00\n4.000e+00 2.500e-01\n",
        "# run 3\n# columns: y, x\n-2 1.5\n# more\n4 0.25\n",
        "% saved\n   1.5000000e+00  -2.0000000e+00\n   2.5000000e-01   4.0000000e+00\n",
        "\"\",\"y\",\"x\"\n\"1\",-2,1.5\n\"2\",4,0.25\n",
        "\"y\" \"x\"\n\"1\" -2 1.5\n\"2\" 4 0.25\n",
        "\"V1\" \"V2\"\n\"1\" 1.5 -2\n\"2\" 0.25 4\n",
        "\"\",\"V1\",\"V2\"\n\"1\",1.5,-2\n\"2\",0.25,4\n",
        "Var1,Var2\n1.5,-2\n0.25,4\n",
        ",0,1\n0,1.5,-2\n1,0.25,4\n",
        "#,x,y\n1,1.5,-2\n2,0.25,4\n",
        "state,x,why,y,more\nok,1.5,\"a,\nb\",-2\nok,0.25,c; d,4,e\n",
        "x,y\n1.5,-2\nx,y\n0.25,4\n",
        "x,y,x_min,x_max\n1.5,-2,-9,9\n0.25,4,-9,9\n",
        "```csv\nx,y\n1.5,\u{2212}2\n0.25,4\n```\n",
    ] {
        reads("x y", text, TWO);
    }
    let utf16 = "\u{FEFF}y\tx\r\n-2\t1.5\r\n4\t0.25\r\n".encode_utf16();
    reads(
        "x y",
        utf16.flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        TWO,
    );
    reads("x y", "x,y\n", "");
}

#[test]
fn one_column_may_have_decimal_commas_under_a_name() {
    reads("x", "x\n1,5\n2,25\n", "1.5;2.25");
    reads("x", "root\n1.5\n2\n", "1.5;2");
    reads("x", "id,x\n1,5\n2,25\n", "5;25");
    refuses("x", "1,5\n2,25\n", "line 1: found 2 values");
}

#[test]
fn names_are_matched_through_punctuation_but_never_guessed() {
    reads("x(1) x(2)", "x.2.,X1\n-2,1.5\n4,0.25", TWO);
    reads("m(1,2) m(2,1)", "m(2,1) m(1,2)\n-2 1.5\n4 0.25", TWO);
    reads("x X", "X,x\n-2,1.5\n4,0.25", TWO);
    refuses("x(1) x(2)", "x0,x1\n1,2", "x(2) is not among");
    refuses("x y", "x,z\n1,2", "line 1: the unknown y is not among");
    refuses("x y", "# z x\n1 2", "line 1: the unknown y is not among");
    refuses("x y", "# y in m, x in m\n1 2", "another order");
    refuses("x y", "a,b\n1,2", "line 1: the unknown x is not among");
    refuses("x y", "x',y\n1,2", "the unknown x is not among");
    refuses("x y", "x,y,x\n1,2,3", "both stand for x");
}

#[test]
fn tables_hold_boxes_and_complex_numbers() {
    reads("x y", "y_lb,y_ub,x_lo,x_hi\n3,4,1,2", "[1,2] [3,4]");
    reads("x y", "x y\n[1, 2] [3, 4]", "[1,2] [3,4]");
    reads("x", "x_lower,x\n0,1", "1");
    reads("x y", "Re(x),Im(x),y,y_im\n1,2,3,4", "1+2i 3+4i");
    reads(
        "x y",
        " (1.0e+00+2.0e+00j)  (3.0e+00-4.0e+00j)",
        "1+2i 3-4i",
    );
    for text in ["z\n1+2i", "z_im,z_re\n2,1", "1+2i", "1,2"] {
        reads("z_re z_im", text, "1 2");
    }
}

#[test]
fn a_faulty_row_is_never_passed_over() {
    refuses("x y", "1.5,oops\n3,4", "line 1: column 2: `oops` is not");
    refuses(
        "x y",
        "nan,nan\n3,4",
        "line 1: column 1: `nan` is not finite",
    );
    refuses("x y", "#N/A,2\n3,4", "line 1: column 1");
    refuses(
        "x y",
        "x,y\n\n\n1,2\n3\n",
        "line 5: column 2: the value is missing",
    );
    refuses("x y", "x,y\n1,5,2,5\n", "line 2: found 4 cells");
    refuses("x y", "x y r\n1 2 3\n4 5\n", "line 3: found 2 cells");
    refuses("x y", "x,y\n(1.5),2\n", "`(1.5)` is not a number");
    refuses("x y", "x,y,r\n1,2,\"a\n3,4,b\n", "line 2: a quotation mark");
    refuses("x y", "x\ty\n1,234\t2\n", "decimals or thousands");
    refuses("x y", "x;y\n1,5;1.234\n", "has a point");
    refuses("x y", "1 2 3\n4 5 6\n", "transpose");
    refuses("x y", "1,2\ny,x\n3,4", "line 2");
    refuses("x y", "Segmentation fault\n", "found no solutions");
    refuses("x y", " \n", "empty");
    refuses("x y", b"PK\x03\x04", "spreadsheet");
    refuses("x y", "x,y\n1,\x1B[2J", "`\\u{1b}[2J`");
}

#[test]
fn whatever_is_assumed_is_noted() {
    assert!(reads("x y", "Run A\n1,2", "1 2").contains("title: `Run A`"));
    assert!(reads("x y", "1,2", "1 2").contains("taken as `x`, `y`"));
    assert!(reads("x y", "x,y,f\n1,2,0", "1 2").contains("not used: `f`"));
    assert_eq!(reads("x y", "y,x\n2,1", "1 2"), "");
}

#[test]
fn a_first_row_of_whole_numbers_is_a_claim_only_where_it_looks_like_one() {
    assert!(reads("x", "0\n2.0\n-2.5\n", "2;-2.5").contains("pandas"));
    assert!(reads("x y", "0,1\n0.5,2.0", "0.5 2").contains("pandas"));
    assert!(reads("x y z", "0,1,2\n0.5,2.5,1e-07", "0.5 2.5 1e-7").contains("pandas"));
    reads("x", ",0\n0,2.5\n1,-2.5\n", "2.5;-2.5");
    reads("x y", "      0  1\n0  1.5 -2\n1  0.25  4\n", TWO);
    assert!(reads("x", "0\n1\n-1.5\n", "0;1;-1.5").contains("read as a solution"));
    reads("x", "x\n0\n2.0\n", "0;2");
    reads("x", "0.0\n2.0\n", "0;2");
    refuses(
        "x",
        "0\n1.5\n-1.5\n",
        "line 1: `0` may be a solution or the header",
    );
    refuses("x y", "0,1\n0.8,0.6\n", "may be a solution or the header");
    assert!(reads("x", "2\n1.5\n-1.5\n", "2;1.5;-1.5").contains("their number"));
}

#[test]
fn an_empty_list_is_no_claim() {
    for text in ["0\n\n", "0    \r\n\r\n"] {
        assert!(reads("x", text, "").contains("no claim"));
    }
    reads("x y", "0\n", "");
    refuses("x", "0\n", "may be a solution or the number of solutions");
    reads("x", "x\n0\n\n", "0");
    reads("x", "[0]", "0");
}

#[test]
fn rows_that_are_named_after_the_unknowns_hold_a_solution_in_each_column() {
    for text in [
        ",0,1\nx,1.5,0.25\ny,-2,4\n",
        "y,-2,4\nx,1.5,0.25\n",
        "name;first;second\nX;1,5;0,25\ny;-2;4\nresidual;0;0\n",
        "\"\",\"V1\",\"V2\"\n\"x\",1.5,0.25\n\"y\",-2,4\n",
        "      0     1\nx   1.5  0.25\ny  -2     4\n",
        "x = 1.5 0.25\ny: -2 4\n",
    ] {
        assert!(reads("x y", text, TWO).contains("each column is a solution"));
    }
    reads("x", ",0,1\nx,1.5,2.5\n", "1.5;2.5");
    reads("x(1) x(2)", ",0,1\nx[0],1.5,0.25\nx[1],-2,4\n", TWO);
    assert!(reads("x y", ",0,1\na,1.5,-2\nb,0.25,4\n", TWO).contains("each row"));
    refuses("x y", ",0,1\nx,1,2\nz,3,4\n", "y is not among");
    refuses(
        "x y",
        "x,1,2\ny,3\n",
        "line 2: column 3: the value is missing",
    );
    refuses("x y", "x,1\ny,3\n5,6\n", "line 3");
    refuses("x", "x = 1.5\nx = -1.5\n", "both stand for x");
}

#[test]
fn square_brackets_count_from_0_if_there_is_such_an_entry() {
    let vector = "x(1) x(2)";
    assert!(reads(vector, "x[1],x[0]\n-2,1.5\n4,0.25", TWO).contains("from 0"));
    assert!(reads(vector, "x[0],x[1],x[2]\n1.5,-2,9\n0.25,4,9", TWO).contains("`x[2]`"));
    assert_eq!(reads(vector, "x[1],x[2]\n1.5,-2\n0.25,4", TWO), "");
    assert_eq!(reads("x(0) x(1)", "x[0],x[1]\n1.5,-2\n0.25,4", TWO), "");
    reads(vector, r#"[{"x[0]": 1, "x[1]": 2}]"#, "1 2");
    reads("m(1,1) m(1,2)", "# m[0][1] m[0][0]\n2 1", "1 2");
    reads("x(1)", "Re(x[0]),Im(x[0]),Re(x[1])\n1,2,3", "1+2i");
    refuses(vector, "x_0,x_1,x_2\n1,2,3", "`x_0` leaves it open");
}

#[test]
fn lists_as_programs_print_them() {
    for text in [
        "[{x: 1.5, y: -2}, {y: 4, x: 1/4}]",
        "[(3/2, -2), (0.25, sqrt(16))]",
        "{(3/2, -2), (1/4, 4)}",
        "FiniteSet((3/2, -2), (1/4, 4))",
        "([y, x], {(-2, 3/2), (4, 1/4)})",
        "Out[3]: [Matrix([\n[1.5],\n[-2.0]]), Matrix([\n[0.25],\n[4.0]])]",
        "[[ 1.5  -2.  ]\n [ 0.25  4.  ]]\n",
        "[ 1.5 -2. ]\n[0.25 4.  ]\n",
        "array([[ 1.5 , -2.  ],\n       [ 0.25,  4.  ]], dtype=float32)",
        "[array([ 1.5, -2. ]), array([0.25, 4.  ])]",
        "[[1.5 +0.j -2. +0.j]\n [0.25-0.j  4. +0.j]]",
        "[(np.float64(1.5), np.float64(-2.0)), (mpf('0.25'), mpf('4.0'))]",
        "{'x': {0: 1.5, 1: 0.25}, 'y': {0: -2.0, 1: 4.0}}",
        "{{x -> 1.5, y -> -2.}, {x -> 2.5*^-1, y -> 4.`20.}}",
        "Out[7]= {{y → -2, x → 1/2 (1 + Sqrt[4])},\r\n {x → 0.25 + 0. I, y → 4}}",
        "In[1]:= NSolve[f == 0, {x, y}]\n\nOut[1]= {{1.5, -2.}, {0.25, 4}}",
        "# run 7\n>>> print(roots)\n[(1.5, -2), (0.25, 4)]",
        "{x = 1.500000000, y = -2.}, {x = .25, y = 0.4e1}",
        "sol := [[x = 3/2, y = -2], [x = 1/4, y = 4]];",
        "2-element Vector{Vector{ComplexF64}}:\n [1.5 + 0.0im, -2.0 - 0.0im]\n [0.25 + 0.0im, 4.0 + 0.0im]",
        "Vector{Float64}[[1.5, -2.0], [0.25, 4.0]]",
        "[1.5 -2;0.25 4]",
    ] {
        reads("x y", text, TWO);
    }
    for text in [
        "[-3/2, 2]",
        "{-3/2, 2}",
        "[-1.5  2. ]",
        "-1.500, 2.",
        "[x = -1.5, x = 2]",
    ] {
        reads("x", text, "-1.5;2");
    }
    for text in [
        "Matrix([[1.5], [-2]])",
        "{x: 1.5, y: -2}",
        "(1.5, -2.0)",
        "x = 1.5, y = -2",
    ] {
        reads("x y", text, "1.5 -2");
    }
    for text in ["{}", "EmptySet", "array([], shape=(0, 2), dtype=float64)"] {
        reads("x y", text, "");
    }
    reads(
        "x",
        "[1 - 2*I, -I, sqrt(-4), 1.5 - 2. I]",
        "1-2i;-1i;2i;1.5-2i",
    );
    reads(
        "x(1) x(2)",
        "{{x[2] -> -2, Subscript[x, 1] -> 1.5}}",
        "1.5 -2",
    );
    let golden = &read("x", "[1/2 + sqrt(5)/2]").unwrap().list[0][0].real;
    let excess = |end: &rug::Rational| end.clone() * end - end - 1;
    assert!(
        excess(&golden.lower) < 0 && excess(&golden.upper) > 0 && excess(&golden.upper) < 1e-70
    );
}

#[test]
fn a_printed_list_that_is_not_all_there_is_refused() {
    refuses(
        "x",
        "[1. 2.\n ... 9.]",
        "line 2: values or digits were left out",
    );
    refuses(
        "x y",
        "[{x: 1, y: 2},\n {x: y, y: 2}]",
        "solution 2, line 2: `y` is not a number",
    );
    refuses("x y", "[{x: 1}]", "y is not among");
    refuses("x", "[CRootOf(x**5 - x - 1, 0)]", "evalf");
    refuses("x", "{1//2}", "not a number");
    refuses("x y", "[[1. 2. 3.]\n [4. 5. 6.]]", "found 3 values");
    refuses(
        "x",
        format!("{}1.{}", "[".repeat(999), "]".repeat(999)),
        "too deep",
    );
}

#[test]
fn what_pandas_and_scipy_print() {
    for text in [
        r#"{"x":{"0":1.5,"1":0.25},"y":{"0":-2,"1":4},"why":{"0":"a","1":"b"}}"#,
        r#"{"3":{"x":1.5,"y":-2},"7":{"x":0.25,"y":4}}"#,
        r#"{"0":{"0":1.5,"1":0.25},"1":{"0":-2,"1":4}}"#,
        "      x    y\n0  1.50 -2.0\n1  0.25  4.0\n\n[2 rows x 2 columns]\n",
        "|    |    x |   y |\n|---:|-----:|----:|\n|  0 | 1.5  |  -2 |\n|  1 | 0.25 |   4 |\n",
        " success: True\n x: [ 1.500e+00\n -2.000e+00]\n success: False\n x: [ 9 9]\n success: True\n x: array([0.25, 4.])",
    ] {
        reads("x y", text, TWO);
    }
    reads("x", r#"{"0":1.5,"1":0.25}"#, "1.5;0.25");
    reads(
        "x",
        "0    1.50\n1    0.25\nName: x, dtype: float64\n",
        "1.5;0.25",
    );
    reads("x y", "y   -2.0\nx    1.5\ndtype: float64\n", "1.5 -2");
    reads("x y", "Empty DataFrame\nColumns: [x, y]\nIndex: []", "");
    refuses(
        "x y",
        r#"{"x":{"0":1,"1":2},"y":{"0":1}}"#,
        "differ in their rows",
    );
}

#[test]
fn matrices_as_matlab_displays_them() {
    for text in [
        "\nans =\n\n    1.5000   -2.0000\n    0.2500    4.0000\n\n",
        ">> r\n\nr =\n\n   1.0e-03 *\n\n    1500   -2000\n    250    4000\n",
        "r =\n  Column 1\n    1.5\n    0.25\n  Column 2\n   -2\n    4\n",
        "ans =\n\n   1.5000 + 0.0000i  -2.0000 + 0.0000i\n   0.2500 - 0.0000i   4.0000 + 0.0000i\n",
        "y =\n\n -2\n  4\n\nx =\n\n 3/2\n 1/4\n",
        "ans =\n \n[3/2, -2]\n[1/4,  4]\n",
    ] {
        reads("x y", text, TWO);
    }
    reads("x y", "x =\n\n    1.5000\n   -2.0000\n", "1.5 -2");
    reads(
        "x",
        "ans =\n Columns 1 through 2\n 1.5 2.5\n Column 3\n 3.5\n",
        "1.5;2.5;3.5",
    );
    reads("x y", "ans =\n\n  0×2 empty double matrix\n", "");
    let scaled = read("x", "ans =\n 1.0e+03 *\n 1.4142\n").unwrap();
    assert_eq!(scaled.list[0][0].real.digits.unwrap().last_place, -1);
    refuses(
        "x y",
        "ans =\n 1.0e+03 *\n 1 2 3\n 4 5 6\n",
        "a solution in each row",
    );
    refuses("x y", "x =\n 1\n 2\ny =\n 3\n", "line 4: expected a vector");
}

#[test]
fn msolve_claims_its_boxes() {
    let boxes = "[1,\n[[[5 / 2^2, 7 / 2^2], [-2, -2]], [[1 / 2^2, 1 / 2^2], [4, 4]]]\n]";
    reads("x y", format!("[0, {boxes}]:\n"), "[1.25,1.75] -2;0.25 4");
    let with_names = format!("[0, [0, \n2, \n2, \n['y', 'x'],\n[0, 1],\n[1,\n[]]],{boxes}]:");
    reads("x y", with_names, "-2 [1.25,1.75];4 0.25");
    reads("x", "[-1]:\n", "");
    reads("x", "[0, [1,\n[]\n]]:\n", "");
    refuses("x y", "[1, 2, -1, []]:", "infinitely many");
    refuses("x y", &format!("[0, {boxes}]:")[..40], "cut short");
}

#[test]
fn bertini_claims_each_block() {
    reads("x y", "2  \n\n1.5e+00 0.0\n-2 0\n\n0.25 0\n4 -0.0\n\n", TWO);
    reads("x y", "2\n\n3\n1.5 0\n-2 0\n\n0\n0.25 0\n4 0\n", TWO);
    reads("x", "2\n\n1.5 0.0\n\n2.5 1.0\n", "1.5;2.5+1i");
    reads("z_re z_im", "1\n\n1.5 -2\n", "1.5 -2");
    refuses(
        "x y",
        "3\n\n1 0\n2 0\n",
        "line 1: this promises 3 solutions",
    );
    refuses("x y", "1\n\n1 0\n2 0\n3 0\n", "line 3: found 3 values");
}

#[test]
fn json_in_its_usual_shapes() {
    for text in [
        "[[1.5, -2], [0.25, 4]]",
        "[1.5, -2]\n[\"0.25\", 4e0]\n",
        r#"[{"y": -2, "x": 1.5}, {"x": 0.25, "y": 4, "f": null}]"#,
        r#"{"variables": ["y", "x"], "solutions": [[-2, 1.5], [4, 0.25]]}"#,
        r#"{"columns": ["y", "x"], "index": [0, 1], "data": [[-2, 1.5], [4, 0.25]]}"#,
        r#"[{"x": [1.5, -2], "success": true}, {"point": {"y": 4, "x": 0.25}}]"#,
    ] {
        reads("x y", text, TWO);
    }
    reads("x y", "[]", "");
    reads("x y", "[1, 2]", "1 2");
    reads("x", "[1, 2]", "1;2");
    reads(
        "x",
        "[0.100000000000000000000000001]",
        "0.100000000000000000000000001",
    );
    reads("x y", r#"{"y": [4, 5, 6], "x": [1, 2, 3]}"#, "1 4;2 5;3 6");
    reads(
        "x y",
        r#"[[{"im": 2, "re": 1}, {"lo": 3, "hi": 4}]]"#,
        "1+2i [3,4]",
    );
    let own = r#"{"variables": ["y", "x"], "roots": [{"box": [["3", "4"], ["1", "2"]]}], "undecided": [{}]}"#;
    assert!(reads("x y", own, "[1,2] [3,4]").contains("1 region undecided"));
}

#[test]
fn doubtful_json_is_refused() {
    refuses("x y", "[[1, 2],\n [3, null]]", "solution 2, line 2: `null`");
    refuses("x y", "[[1, 2, 3]]", "found 3 values");
    refuses("x", "[[1, 2]]", "found 2 values");
    refuses("x y", "[[1, 2], [3, 4]", "not valid JSON");
    refuses("x y", "[[[2, 1], 3]]", "lower end");
    refuses("x y", r#"[{"x": 1, "y": 2, "x": 3}]"#, "both stand for x");
    refuses(
        "x y",
        r#"{"x": [1, 2], "y": [3, 4]}"#,
        "two points or one box",
    );
    refuses("x y", r#"{"roots": [], "solutions": [[1, 2]]}"#, "both");
    refuses("x y", r#"{"status": "rejected"}"#, "none of the keys");
    refuses(
        "x y",
        r#"{"variables": ["a", "b"], "roots": [[1, 2]]}"#,
        "x is not among",
    );
    refuses("x y", "[".repeat(100_000), "not valid JSON");
}

fn realpaver(results: &str) -> String {
    format!("CSP solver...... Realpaver 1.1.1\n\n{results}\n--- INPUT PROBLEM ---\nBOX\n(x = 7)\n")
}

#[test]
fn realpaver_in_both_layouts_and_when_preprocessing_solves() {
    let results = "Number of variables fixed... 1\n(y = 9)\nNumber of solutions..... 2\n\n\
        SOLUTION 1 [1] [feasible]\ny  = -2\nx  = [1, 2]\nd1 = {[1, 2], [3, 4]}\n\n\
        SOLUTION 2 [0] [unvalidated]\n(x = <0.25, 0.25>, y = [3, 4])\n\n\
        HULL OF PENDING NODES [1]\n(x = [5, 6], y = [5, 6])";
    assert!(reads("x y", realpaver(results), "[1,2] -2;0.25 [3,4]").contains("undecided"));
    reads("x y", realpaver("SOLUTION [0e+00]\n(x = 1, y = 2)"), "1 2");
    reads("x y", realpaver("Status.... solved unfeasible"), "");
    refuses("x z", realpaver(results), "line 7: the unknown z");
    refuses("x y", realpaver(&results.replace(". 2", ". 3")), "lists 2");
    refuses("x y", &realpaver(results)[..150], "cut short");
}

fn phcpack(solutions: &[(&str, &str)]) -> String {
    let solution = |(value, mark): &(&str, &str)| {
        format!(
            "solution 1 :\nt : 1.0E+00 0.0E+00\nm : 1\nthe solution for t :\n m : {value}\n \
             t : 3.0E+00 0.0E+00\n== err : 0.0E+00 = rco : 1.0E+00 = res : 0.0E+00 ={mark}=\n"
        )
    };
    let list: String = solutions.iter().map(solution).collect();
    format!("{} 2\n=========\n{list}", solutions.len())
}

#[test]
fn phcpack_gives_its_last_list_without_failed_paths() {
    let (start, end) = (
        phcpack(&[("9 9", "")]),
        phcpack(&[("1.5E+00 -2.0E+00", "")]),
    );
    reads("t m", &end, "3 1.5-2i");
    reads("t_re t_im m_re m_im", &end, "3 0 1.5 -2");
    let output =
        format!("START SOLUTIONS :\n{start}THE SOLUTIONS :\n{start}THE SOLUTIONS :\n\n{end}");
    assert!(reads("t m", output, "3 1.5-2i").contains("last one"));
    let diverged = phcpack(&[("1E+99 0", " at infinity ="), ("1 0", " real regular =")]);
    assert!(reads("t m", diverged, "3 1").contains("1 path"));
    refuses(
        "t m",
        format!("START SOLUTIONS :\n{start}"),
        "THE SOLUTIONS",
    );
    refuses("t m", end.replacen("1 2", "2 2", 1), "promises 2 solutions");
    refuses(
        "t m",
        &end[..end.find("== err").unwrap()],
        "line 6: expected 2",
    );
    refuses("t", &end, "more unknowns");
}

#[test]
fn phcpack_lists_solutions_with_a_zero_coordinate_apart() {
    let [start, path, zero, end, refined] =
        ["9 9", "8 8", "0 0", "7 7", "2 0"].map(|value| phcpack(&[(value, "")]));
    let stable = format!(
        "START SOLUTIONS :\n{start}{path}THE SOLUTIONS :\n{zero}\nTIMING INFORMATION for stable continuation\n"
    );
    let output = format!("{stable}THE SOLUTIONS :\n{end}THE SOLUTIONS :\n{refined}");
    assert!(reads("t m", output, "3 0;3 2").contains("two lists"));
    reads("t m", stable, "3 0");
    let indexed = refined
        .replace(" m :", " x[1] :")
        .replace(" t : 3", " y' : 3");
    reads("y_prime x(1)", indexed, "3 2");
}

/// Three boxes in y and x: a solution, an unknown box, and a boundary box.
fn cov() -> Vec<u8> {
    let integers = |list: &[u32]| list.iter().flat_map(|i| i.to_le_bytes()).collect();
    let doubles = |list: &[f64]| list.iter().flat_map(|x| x.to_le_bytes()).collect();
    let sections: [Vec<u8>; 10] = [
        SIGNATURE.into(),
        integers(&[5, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 3]),
        doubles(&[3., 4., 1., 2., 0., f64::INFINITY, 0., 9., 7., 8., 5., 6.]),
        integers(&[0, 0, 1, 0, 2, 0, 0, 1, 0]),
        doubles(&[0., 9., 0., 9.]),
        integers(&[1, 2]),
        b"y\0x\0".into(),
        integers(&[2]),
        doubles(&[0.5]),
        integers(&[17, 0]),
    ];
    sections.concat()
}

#[test]
fn ibex_claims_its_solutions_and_boundary_boxes() {
    assert!(reads("x y", cov(), "[1,2] [3,4];[5,6] [7,8]").contains("1 of its boxes"));
    refuses("x z", cov(), "z is not among");
    refuses("x", cov(), "found 2 values");
    refuses("x y", [cov(), vec![0]].concat(), "bytes follow");
    for length in SIGNATURE.len()..cov().len() {
        refuses("x y", &cov()[..length], "ends too early");
    }
}

#[test]
fn damage_to_any_byte_gives_an_error_or_whole_claims() {
    let samples = [
        cov(),
        phcpack(&[("1 0", "")])
            .replace(" m :", " x :")
            .replace(" t : 3", " y : 3")
            .into(),
        realpaver("SOLUTION 1\n(x = [1, 2], y = 2)").into(),
        "t é\n# c\n,y,x\n0,\"1,5\",2\n".into(),
        ",0,1\n0,1+2i,3\n".into(),
        "[{x: 1, y: array([2.])}]".into(),
        "[0, [1, [[[1 / 2^1, 1], [2, 2]]]]]:".into(),
        "1\n\n1 0\n2 0\n".into(),
        "a =\n 1.0e+03 *\n Column 1\n 1\n Column 2\n 2\n".into(),
        "success: True\n x: [1 2]".into(),
        r#"{"variables":["y","x"],"roots":[{"box":[[1,2],{"re":1,"im":0}]}]}"#.into(),
    ];
    for sample in samples {
        assert_eq!(read("x y", &sample).unwrap().list[0].len(), 2);
        for at in 0..sample.len() {
            for byte in b"\0\x01\xFF\n\t ,;\"#[]{:=-09ei" {
                let mut damaged = sample.clone();
                damaged[at] = *byte;
                let claims = read("x y", damaged).map_or(Vec::new(), |found| found.list);
                assert!(claims.iter().all(|claim| claim.len() == 2));
            }
        }
    }
}
