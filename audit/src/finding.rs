//! What is found out about one claim.

/// What a claimed solution has turned out to be. `Display` gives its name in the JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is within the tolerance of a root for which no other claim stands.
    Confirmed,
    /// Other claims stand for all roots within its tolerance.
    Duplicate,
    /// It lies in the region, and no root is within its tolerance.
    Spurious,
    /// It, or the zero next to it, lies outside the region or breaks an inequality.
    Outside,
    /// An imaginary part is beyond the tolerance. It is not examined further.
    NonReal,
    /// The certificate does not settle it.
    Undecided,
}

/// The result for one claimed solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    pub verdict: Verdict,
    /// For a confirmed or duplicate claim, the position of its root in `Report::roots`.
    pub root: Option<usize>,
    /// For a spurious claim, the position of the nearest root, if any is known.
    pub nearest: Option<usize>,
    /// An upper bound on how far any coordinate of the claim, or of its centre, is from that root,
    /// or from the nearest one.
    pub distance: Option<f64>,
}
