//! The value of an expression: a matrix of terms, of which a scalar is the smallest.

use crate::algebra::{Graph, Id};
use crate::error::{Fault, Result};
use crate::limits::MAX_COUNT;
use std::{fmt, ops::Range, rc::Rc};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub const SCALAR: Shape = Shape {
        rows: 1,
        columns: 1,
    };

    pub fn new(rows: usize, columns: usize) -> Result<Shape> {
        if rows.saturating_mul(columns) > MAX_COUNT {
            return Err(Fault::limit(format!(
                "a vector or matrix of more than {MAX_COUNT} entries"
            )));
        }
        Ok(Shape { rows, columns })
    }

    pub fn size(self) -> usize {
        self.rows * self.columns
    }

    pub fn is_vector(self) -> bool {
        self.rows == 1 || self.columns == 1
    }

    /// How the entry at that position, row by row, is indexed.
    pub fn index(self, position: usize) -> String {
        match self.is_vector() {
            true => format!("({})", position + 1),
            false => format!(
                "({},{})",
                position / self.columns + 1,
                position % self.columns + 1
            ),
        }
    }

    pub fn mismatch(self, found: Shape) -> Fault {
        let mend = match (found.rows, found.columns) {
            (1, 2) if self == Shape::SCALAR => "; write a decimal as 1.5, and an interval as [a,b]",
            _ if self == Shape::SCALAR => "; take one entry, as in x(1)",
            _ if (found.columns, found.rows) == (self.rows, self.columns) => {
                "; transpose it with `'`"
            }
            _ => "",
        };
        Fault::new(format!("expected {self}, found {found}{mend}"))
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.rows, self.columns) {
            (1, 1) => write!(formatter, "a scalar"),
            (1, columns) => write!(formatter, "a row of {columns}"),
            (rows, 1) => write!(formatter, "a column of {rows}"),
            (rows, columns) => write!(formatter, "a {rows} by {columns} matrix"),
        }
    }
}

#[derive(Clone)]
pub struct Matrix {
    pub shape: Shape,
    /// Row by row. Shared, so that naming a vector to take one entry costs nothing.
    pub entries: Rc<[Id]>,
}

impl From<Id> for Matrix {
    fn from(id: Id) -> Matrix {
        Matrix {
            shape: Shape::SCALAR,
            entries: Rc::new([id]),
        }
    }
}

impl Matrix {
    pub fn build(
        graph: &mut Graph,
        shape: Shape,
        mut entry: impl FnMut(&mut Graph, usize, usize) -> Result<Id>,
    ) -> Result<Matrix> {
        graph.spend(shape.size())?;
        let entries = (0..shape.size())
            .map(|position| entry(graph, position / shape.columns, position % shape.columns));
        Ok(Matrix {
            shape,
            entries: entries.collect::<Result<_>>()?,
        })
    }

    fn at(&self, row: usize, column: usize) -> Id {
        self.entries[row * self.shape.columns + column]
    }

    pub fn is_scalar(&self) -> bool {
        self.shape == Shape::SCALAR
    }

    pub fn scalar(&self) -> Result<Id> {
        self.require(Shape::SCALAR).map(|()| self.entries[0])
    }

    pub fn require(&self, shape: Shape) -> Result<()> {
        if self.shape == shape {
            Ok(())
        } else {
            Err(shape.mismatch(self.shape))
        }
    }

    /// The matrix itself, or a scalar repeated to fill the shape.
    pub fn spread(&self, graph: &mut Graph, shape: Shape) -> Result<Matrix> {
        if self.is_scalar() {
            return Matrix::build(graph, shape, |_, _, _| Ok(self.entries[0]));
        }
        self.require(shape).map(|()| self.clone())
    }

    pub fn transpose(&self, graph: &mut Graph) -> Result<Matrix> {
        let shape = Shape {
            rows: self.shape.columns,
            columns: self.shape.rows,
        };
        Matrix::build(graph, shape, |_, row, column| Ok(self.at(column, row)))
    }

    pub fn block(
        &self,
        graph: &mut Graph,
        rows: Range<usize>,
        columns: Range<usize>,
    ) -> Result<Matrix> {
        let shape = Shape {
            rows: rows.len(),
            columns: columns.len(),
        };
        Matrix::build(graph, shape, |_, row, column| {
            Ok(self.at(rows.start + row, columns.start + column))
        })
    }

    /// One or more blocks, each below the one before.
    pub fn stack(graph: &mut Graph, blocks: &[Matrix]) -> Result<Matrix> {
        let columns = blocks[0].shape.columns;
        if blocks.iter().any(|block| block.shape.columns != columns) {
            return Err(Fault::new(
                "the parts of this matrix have different lengths",
            ));
        }
        let shape = Shape::new(blocks.iter().map(|block| block.shape.rows).sum(), columns)?;
        graph.spend(shape.size())?;
        Ok(Matrix {
            shape,
            entries: blocks
                .iter()
                .flat_map(|block| block.entries.iter().copied())
                .collect(),
        })
    }

    /// One or more terms of one shape, each after whether it is subtracted.
    pub fn sum(graph: &mut Graph, terms: &[(bool, Matrix)]) -> Result<Matrix> {
        Matrix::build(graph, terms[0].1.shape, |graph, row, column| {
            graph.spend(terms.len())?;
            let sign = |is_subtracted: bool| if is_subtracted { -1 } else { 1 };
            graph.combine(
                terms.iter().map(|(is_subtracted, term)| {
                    (sign(*is_subtracted).into(), term.at(row, column))
                }),
            )
        })
    }

    pub fn times(&self, graph: &mut Graph, other: &Matrix) -> Result<Matrix> {
        if self.shape.columns != other.shape.rows {
            let message = format!(
                "cannot multiply {} by {}; a dot product is written x'*y",
                self.shape, other.shape
            );
            return Err(Fault::new(message));
        }
        Matrix::build(
            graph,
            Shape::new(self.shape.rows, other.shape.columns)?,
            |graph, row, column| {
                let products = (0..self.shape.columns)
                    .map(|inner| graph.product(&[self.at(row, inner), other.at(inner, column)]));
                let products = products.collect::<Result<Vec<_>>>()?;
                graph.sum(&products)
            },
        )
    }

    pub fn map(&self, image: impl FnMut(Id) -> Result<Id>) -> Result<Matrix> {
        let entries = self.entries.iter().copied().map(image);
        Ok(Matrix {
            shape: self.shape,
            entries: entries.collect::<Result<_>>()?,
        })
    }

    /// Combines the entries at each position. A scalar stands at every position.
    pub fn zip(
        &self,
        other: &Matrix,
        mut combine: impl FnMut(Id, Id) -> Result<Id>,
    ) -> Result<Matrix> {
        if self.is_scalar() {
            return other.map(|right| combine(self.entries[0], right));
        }
        if !other.is_scalar() {
            other.require(self.shape)?;
        }
        let mut others = other.entries.iter().cycle();
        self.map(|left| combine(left, *others.next().expect("a matrix has an entry")))
    }

    pub fn scaled(&self, graph: &mut Graph, factors: &[Id]) -> Result<Matrix> {
        Matrix::build(graph, self.shape, |graph, row, column| {
            graph.product(&[factors, &[self.at(row, column)]].concat())
        })
    }
}
