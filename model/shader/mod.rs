//! Direct3D 8 pixel shaders: text and bytecode, validation, lowering and interpretation.
