//! Every conversion between C pointers and Rust values. `name` is the argument's name in C.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::path::Path;

use super::status::guard;
use crate::control::limits::MAX_POINTS;
use crate::error::Result;
use crate::geometry::{Bounds, Points, check_dimension, to_point};
use crate::io::export::PlotOptions;

/// No real array is longer. A larger count is a mistake, such as a negative number cast to size_t.
const MAX_ELEMENTS: usize = 9 * MAX_POINTS;

fn check_pointer<T>(pointer: *const T, name: &str) -> Result<()> {
    ensure!(!pointer.is_null(), NullPointer, "{name} is NULL; pass a valid pointer");
    ensure!(pointer.is_aligned(), InvalidArgument, "{name} is not aligned for its type");
    Ok(())
}

pub(super) unsafe fn handle<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    check_pointer(pointer, name)?;
    Ok(unsafe { &*pointer })
}

pub(super) unsafe fn handle_mut<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    check_pointer(pointer, name)?;
    Ok(unsafe { &mut *pointer })
}

/// The whole body of an export that makes a handle. `*out` is NULL unless `make` succeeds.
pub(super) unsafe fn create<T>(
    out: *mut *mut T,
    name: &str,
    make: impl FnOnce() -> Result<T>,
) -> i32 {
    guard(|| {
        let out = unsafe { single(out, name) }?;
        out.write(std::ptr::null_mut());
        out.write(Box::into_raw(Box::new(make()?)));
        Ok(())
    })
}

/// The whole body of a `_free`.
pub(super) unsafe fn release<T>(pointer: *mut T) {
    if !pointer.is_null() {
        guard(|| {
            drop(unsafe { Box::from_raw(pointer) });
            Ok(())
        });
    }
}

/// An input of `count` groups of `width` elements. NULL is allowed when it is empty.
pub(super) unsafe fn input<'a, T>(
    pointer: *const T,
    count: usize,
    width: usize,
    name: &str,
) -> Result<&'a [T]> {
    let length = count.saturating_mul(width);
    ensure!(
        count.max(width) <= MAX_POINTS && length <= MAX_ELEMENTS,
        LimitExceeded,
        "{name}: a size of {count}×{width} is past the limit of {MAX_POINTS}; check the count"
    );
    if length == 0 {
        return Ok(&[]);
    }
    check_pointer(pointer, name)?;
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

pub(super) unsafe fn points<'a>(
    pointer: *const f64,
    count: usize,
    dimension: usize,
    name: &str,
) -> Result<Points<'a>> {
    check_dimension(dimension)?;
    Points::named(unsafe { input(pointer, count, dimension, name) }?, dimension, name)
}

/// The arguments that every `_plot` function has. Each may be NULL.
pub(super) unsafe fn plot_options(
    dimension: usize,
    bounds: *const f64,
    view: *const f64,
    title: *const c_char,
) -> Result<PlotOptions> {
    let bounds = unsafe { optional_bounds(bounds, dimension, "bounds") }?;
    let mut options = PlotOptions { bounds, ..PlotOptions::default() };
    if !view.is_null() {
        options.view.copy_from_slice(unsafe { input(view, 2, 1, "view") }?);
    }
    if !title.is_null() {
        options.title = Some(unsafe { text(title, "title") }?.into());
    }
    Ok(options)
}

/// A box given as its lower corner and then its upper one, or `None` for NULL.
pub(super) unsafe fn optional_bounds(
    pointer: *const f64,
    dimension: usize,
    name: &str,
) -> Result<Option<Bounds>> {
    if pointer.is_null() {
        return Ok(None);
    }
    let corners = unsafe { points(pointer, 2, dimension, name) }?.coordinates();
    Ok(Some(Bounds {
        lower: to_point(&corners[..dimension]),
        upper: to_point(&corners[dimension..]),
    }))
}

pub(super) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    check_pointer(pointer, name)?;
    let text = unsafe { CStr::from_ptr(pointer) }.to_str();
    text.map_err(|cause| error!(InvalidArgument, "{name} is not UTF-8: {cause}"))
}

/// A file name. On Unix it may be any bytes.
pub(super) unsafe fn path<'a>(pointer: *const c_char, name: &str) -> Result<&'a Path> {
    #[cfg(unix)]
    {
        use std::os::unix::ffi::OsStrExt;
        check_pointer(pointer, name)?;
        Ok(Path::new(std::ffi::OsStr::from_bytes(unsafe { CStr::from_ptr(pointer) }.to_bytes())))
    }
    #[cfg(not(unix))]
    unsafe { text(pointer, name) }.map(Path::new)
}

/// The choice that an integer constant stands for.
pub(super) fn choice<T: Copy>(
    value: i32,
    choices: &[(i32, T)],
    name: &str,
    prefix: &str,
) -> Result<T> {
    let found = choices.iter().find(|choice| choice.0 == value).map(|choice| choice.1);
    found.ok_or_else(|| {
        error!(InvalidArgument, "{name} is {value}; use one of the {prefix} constants")
    })
}

/// A required output of one value.
pub(super) unsafe fn single<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut MaybeUninit<T>> {
    unsafe { handle_mut(pointer.cast(), name) }
}

/// An output that the caller may pass as NULL. Write it only once nothing can fail.
pub(super) unsafe fn write_optional<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        unsafe { pointer.write_unaligned(value) };
    }
}

/// An output buffer checked before the work, and filled after it has succeeded.
pub(super) struct Output<T> {
    pointer: *mut T,
    length: usize,
}

impl<T: Copy> Output<T> {
    pub(super) unsafe fn new(
        pointer: *mut T,
        capacity: usize,
        length: usize,
        name: &str,
    ) -> Result<Self> {
        if length > 0 {
            check_pointer(pointer, name)?;
        }
        ensure!(
            capacity <= isize::MAX as usize / size_of::<T>(),
            LimitExceeded,
            "{name}: no buffer has a capacity of {capacity}; check it"
        );
        ensure!(
            capacity >= length,
            BufferTooSmall,
            "{name} has room for {capacity} elements but {length} are needed; pass a larger buffer"
        );
        Ok(Self { pointer, length })
    }

    /// An output that the caller may leave out by passing NULL.
    pub(super) unsafe fn optional(
        pointer: *mut T,
        capacity: usize,
        length: usize,
        name: &str,
    ) -> Result<Option<Self>> {
        (!pointer.is_null())
            .then(|| unsafe { Self::new(pointer, capacity, length, name) })
            .transpose()
    }

    /// The buffer itself, unless it shares memory with `input`.
    pub(super) fn apart_from(&mut self, input: &[T]) -> Option<&mut [T]> {
        let input = input.as_ptr_range();
        let end = self.pointer.wrapping_add(self.length);
        let apart = end.cast_const() <= input.start || input.end <= self.pointer.cast_const();
        // SAFETY: as in `write`.
        (apart && self.length > 0)
            .then(|| unsafe { std::slice::from_raw_parts_mut(self.pointer, self.length) })
    }

    pub(super) fn write(self, values: impl IntoIterator<Item = T>) {
        for (index, value) in values.into_iter().take(self.length).enumerate() {
            // SAFETY: `new` checked the pointer, and the caller vouches for the capacity.
            unsafe { self.pointer.add(index).write(value) };
        }
    }
}

/// Writes an output unless the caller left it out.
pub(super) fn fill<T: Copy>(output: Option<Output<T>>, values: impl IntoIterator<Item = T>) {
    if let Some(output) = output {
        output.write(values);
    }
}

/// Copies a result whose size the caller may not know. NULL with capacity 0 asks for the size.
pub(super) unsafe fn copy_out<T: Copy>(
    values: &[T],
    buffer: *mut T,
    capacity: usize,
    needed: *mut usize,
    name: &str,
) -> Result<()> {
    if !(buffer.is_null() && capacity == 0 && !needed.is_null()) {
        let output = unsafe { Output::new(buffer, capacity, values.len(), name) };
        if output.is_err() && !buffer.is_null() && capacity < values.len() {
            unsafe { write_optional(needed, values.len()) };
        }
        output?.write(values.iter().copied());
    }
    unsafe { write_optional(needed, values.len()) };
    Ok(())
}

/// [`copy_out`] for text, which gains a final NUL.
pub(super) unsafe fn copy_text(
    text: &str,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
    name: &str,
) -> Result<()> {
    let mut bytes = crate::control::memory::with_capacity(text.len() + 1)?;
    bytes.extend(text.bytes().chain([0]));
    unsafe { copy_out(&bytes, buffer.cast(), capacity, needed, name) }
}
