//! Number types and their rounding.
