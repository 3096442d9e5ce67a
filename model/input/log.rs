//! Method logs.
