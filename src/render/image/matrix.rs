//! Projective transformations of the plane.

use std::array::from_fn;
use std::ops::Mul;

use x11rb::protocol::render::{Fixed, Transform};

/// Rows that multiply the column (x, y, 1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [[f64; 3]; 3]);

impl Matrix {
    pub fn translation(x: f64, y: f64) -> Self {
        Self([[1.0, 0.0, x], [0.0, 1.0, y], [0.0, 0.0, 1.0]])
    }

    pub fn scaling(x: f64, y: f64) -> Self {
        Self([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, 1.0]])
    }

    /// Clockwise on the screen, where y grows downwards.
    pub fn rotation(radians: f64) -> Self {
        let (sin, cos) = radians.sin_cos();
        Self([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
    }

    pub fn apply(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [x, y, weight] = self.0.map(|[a, b, c]| a * x + b * y + c);
        [x * weight.recip(), y * weight.recip()]
    }

    pub fn inverse(&self) -> Option<Self> {
        let at = |row: usize, column: usize| self.0[row % 3][column % 3];
        let cofactor =
            |r, c| at(r + 1, c + 1) * at(r + 2, c + 2) - at(r + 1, c + 2) * at(r + 2, c + 1);
        let scale = (0..3)
            .map(|row| at(row, 0) * cofactor(row, 0))
            .sum::<f64>()
            .recip();
        scale.is_finite().then(|| {
            Self(from_fn(|row| {
                from_fn(|column| scale * cofactor(column, row))
            }))
        })
    }
}

impl Mul for Matrix {
    type Output = Self;

    fn mul(self, right: Self) -> Self {
        Self(
            self.0.map(|row| {
                from_fn(|column| row.iter().zip(right.0).map(|(a, b)| a * b[column]).sum())
            }),
        )
    }
}

impl From<Matrix> for Transform {
    fn from(matrix: Matrix) -> Self {
        let [
            [matrix11, matrix12, matrix13],
            [matrix21, matrix22, matrix23],
            [matrix31, matrix32, matrix33],
        ] = matrix.0.map(|row| row.map(fixed));
        Self {
            matrix11,
            matrix12,
            matrix13,
            matrix21,
            matrix22,
            matrix23,
            matrix31,
            matrix32,
            matrix33,
        }
    }
}

/// A number in RENDER's 16.16 format.
pub fn fixed(value: f64) -> Fixed {
    (value * 65536.0) as Fixed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inverse_undoes_a_transformation() {
        let matrix = Matrix::translation(3.0, -5.0) * Matrix::scaling(2.0, 4.0);
        assert_eq!(matrix.apply([1.0, 1.0]), [5.0, -1.0]);
        assert_eq!(matrix.inverse().unwrap().apply([5.0, -1.0]), [1.0, 1.0]);
        assert_eq!(Matrix::scaling(0.0, 1.0).inverse(), None);
    }
}
