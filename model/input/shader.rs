//! Shader files: text, bytecode and the forms in which people paste them.
