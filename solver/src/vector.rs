//! Runs a hot loop with the widest vector instructions that the processor has.
//!
//! The loops use no fused operations and sum in a fixed order, so the certificate is the same on
//! every path. `MIRANDA_VECTOR=portable` or `avx2` narrows the choice, for tests and benchmarks.

/// Work whose `run` is marked `#[inline(always)]`, so that it is compiled once for each path.
pub trait Kernel {
    type Output;
    fn run(self) -> Self::Output;
}

#[cfg(not(target_arch = "x86_64"))]
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    kernel.run()
}

#[cfg(target_arch = "x86_64")]
pub use x86::dispatch;

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::Kernel;
    use std::sync::LazyLock;

    enum Path {
        Portable,
        Avx2,
        Avx512,
    }

    static PATH: LazyLock<Path> =
        LazyLock::new(|| match std::env::var("MIRANDA_VECTOR").as_deref() {
            Ok("portable") => Path::Portable,
            _ if !is_x86_feature_detected!("avx2") => Path::Portable,
            Ok("avx2") => Path::Avx2,
            _ if is_x86_feature_detected!("avx512dq") && is_x86_feature_detected!("avx512vl") => {
                Path::Avx512
            }
            _ => Path::Avx2,
        });

    #[target_feature(enable = "avx2")]
    fn with_avx2<K: Kernel>(kernel: K) -> K::Output {
        kernel.run()
    }

    #[target_feature(enable = "avx512dq,avx512vl")]
    fn with_avx512<K: Kernel>(kernel: K) -> K::Output {
        kernel.run()
    }

    #[allow(unsafe_code)]
    pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
        match *PATH {
            Path::Portable => kernel.run(),
            // SAFETY: a path is chosen only if the processor has its instructions.
            Path::Avx2 => unsafe { with_avx2(kernel) },
            // SAFETY: as above.
            Path::Avx512 => unsafe { with_avx512(kernel) },
        }
    }
}
