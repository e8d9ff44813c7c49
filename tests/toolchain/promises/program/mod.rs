//! A program that uses the public items of the five libraries of 738e31d.
//!
//! It matches every exhaustive enum without a wildcard, builds every exhaustive struct from a
//! literal, and implements every trait with only the methods that it then needed. So it stops
//! compiling if one of them grows.

mod etex;
mod tangle;
mod texware;
mod weave;

/// Asserts that each type has each of the traits.
macro_rules! have {
    ($bounds:tt: $($type:ty),+) => { $(have!(@one $bounds $type);)+ };
    (@one [$($bounds:tt)+] $type:ty) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            has::<$type>()
        };
    };
}
use have;
