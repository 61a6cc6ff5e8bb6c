"""The figures of the types that are no gear trains. A type's file names one as `module.function`."""
