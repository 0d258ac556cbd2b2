//! The bundled extensions.
