//! A box in doubles, for drawing.

use miranda_check::internal::Cuboid;

/// The ends of each unknown.
pub type Rectangle = Vec<[f64; 2]>;

pub fn rectangle(cuboid: &Cuboid) -> Rectangle {
    let sides = cuboid.iter();
    sides
        .map(|side| [side.lo.to_f64(), side.hi.to_f64()])
        .collect()
}
