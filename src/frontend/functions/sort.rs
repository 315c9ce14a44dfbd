//! What the functions take and give, for programs that offer them in another language.

/// The sort of an argument or of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
    /// A whole number.
    Integer,
    /// A list of whole numbers. A semigroup stands for its generators.
    Integers,
    /// A whole number, or infinity.
    Dimension,
    /// A list of rational numbers.
    Rationals,
    /// A truth value.
    Truth,
    /// An element of the algebra.
    Element,
    /// A list of elements.
    Elements,
    /// A variable.
    Variable,
    /// A list of variables.
    Variables,
    /// An element or a vector. As a result, it is of the same sort as the first argument.
    Item,
    /// An element, a vector, or a list of those. As a result, it is of the same sort as the first argument.
    Items,
    /// A module. As an argument, it may be the list of its generators.
    Module,
    /// A list of modules.
    Modules,
    /// A list of rows.
    Matrix,
    /// A list of matrices.
    Matrices,
    /// Any list.
    List,
    /// Named fields.
    Record,
    /// Betti numbers.
    Betti,
    /// A function that is no element of the algebra, such as a Hilbert series.
    Formula,
    /// It depends on the arguments.
    Any,
}
