//! Any other processor goes through C's `<fenv.h>`, which is slower than its registers.

use std::ffi::c_int;

#[cfg(not(target_os = "linux"))]
compile_error!("outside Linux, zerolocus needs an x86-64 or aarch64 processor");

/// C's `FE_DFL_ENV`, in glibc and musl.
const DEFAULT: *const Environment = std::ptr::without_provenance(usize::MAX);

unsafe extern "C" {
    fn fegetenv(environment: *mut Environment) -> c_int;
    fn fesetenv(environment: *const Environment) -> c_int;
}

/// Room for a `fenv_t`, of which x86's is the largest at 32 bytes.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Environment([u64; 8]);

impl Environment {
    pub(super) fn current() -> Self {
        let mut environment = Self([0; 8]);
        // SAFETY: there is room for a `fenv_t`.
        unsafe { fegetenv(&raw mut environment) };
        environment
    }

    /// The type is opaque, so the modes are never known to be the default.
    pub(super) fn has_default_modes(&self) -> bool {
        false
    }

    pub(super) fn install_default() {
        // SAFETY: the C library knows this address.
        unsafe { fesetenv(DEFAULT) };
    }

    pub(super) fn install(&self) {
        // SAFETY: `fegetenv` filled it.
        unsafe { fesetenv(self) };
    }
}
