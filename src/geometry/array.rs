//! Small arrays in inner loops.

/// `std::array::from_fn`, but sure to be inlined, and so compiled with its caller's vector
/// instructions.
#[inline(always)]
pub(crate) fn from_fn<T: Copy, const N: usize>(entry: impl Fn(usize) -> T) -> [T; N] {
    let mut array = [entry(0); N];
    for k in 1..N {
        array[k] = entry(k);
    }
    array
}
