//! Dominance, and the box round a set of values.

use crate::evaluate::Values;

/// Whether `a` is nowhere worse than `b`.
#[inline(always)]
pub fn no_worse(a: &Values, b: &Values) -> bool {
    a.iter().zip(b).fold(true, |all, (a, b)| all & (a <= b))
}

/// The best and the worst of each objective.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub low: Values,
    pub high: Values,
}

impl Span {
    pub const EMPTY: Self = Self { low: [f64::INFINITY; _], high: [f64::NEG_INFINITY; _] };

    pub fn of<'a>(values: impl IntoIterator<Item = &'a Values>) -> Self {
        values.into_iter().fold(Self::EMPTY, |span, values| span.joined(&Self { low: *values, high: *values }))
    }

    #[inline]
    pub fn joined(&self, other: &Self) -> Self {
        use crate::model::kernel::lesser;
        Self {
            low: std::array::from_fn(|at| lesser(self.low[at], other.low[at])),
            high: std::array::from_fn(|at| -lesser(-self.high[at], -other.high[at])),
        }
    }

    /// Each objective's range; or its size, or 1, where it has none.
    pub fn scale(&self) -> Values {
        let usable = |size: &f64| *size > 0.0 && size.is_finite();
        std::array::from_fn(|at| {
            [self.high[at] - self.low[at], self.low[at].abs()].into_iter().find(usable).unwrap_or(1.0)
        })
    }

    /// The objective in which this span is widest, measured against `scale`, and that width.
    pub fn widest(&self, scale: &Values) -> (usize, f64) {
        let widths = (0..scale.len()).map(|at| (at, (self.high[at] - self.low[at]) / scale[at]));
        widths.fold((0, 0.0), |widest, next| if next.1 > widest.1 { next } else { widest })
    }
}
