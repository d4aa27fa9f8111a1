//! The handle of a primitive, and its parameters.

use crate::ffi::convert::{Output, choice, create, fill, handle, input, release, write_optional};
use crate::ffi::status::guard;
use crate::fit::primitive::PrimitiveFit;
use crate::primitive::{PARAMETERS, Primitive, PrimitiveKind, TorusSheet};

/// No primitive. To a fit it means the simplest kind that the noise allows.
pub const ZL_PRIMITIVE_NONE: i32 = 0;
/// A point and the normal, which points to the outside.
pub const ZL_PRIMITIVE_PLANE: i32 = 1;
/// The centre and the radius.
pub const ZL_PRIMITIVE_SPHERE: i32 = 2;
/// A point of the axis, its direction and the radius.
pub const ZL_PRIMITIVE_CYLINDER: i32 = 3;
/// One nappe: the apex, the axis from the apex into the cone, and the half angle in radians.
pub const ZL_PRIMITIVE_CONE: i32 = 4;
/// The centre, the axis, the radius of the centre line and that of the tube.
pub const ZL_PRIMITIVE_TORUS: i32 = 5;
/// A point and the direction. In the plane, the inside is on its left.
pub const ZL_PRIMITIVE_LINE: i32 = 6;
/// The centre and the radius; in space also the normal of its plane.
pub const ZL_PRIMITIVE_CIRCLE: i32 = 7;
/// In the plane: the centre, the direction of the major axis and the two semi-axes.
pub const ZL_PRIMITIVE_ELLIPSE: i32 = 8;

/// Of a torus that crosses itself, the part seen from outside. Any other primitive has only this.
pub const ZL_TORUS_SHEET_OUTER: i32 = 0;
/// The part hidden within, like a lemon or a barrel.
pub const ZL_TORUS_SHEET_INNER: i32 = 1;
/// Both. The inside is what lies between them.
pub const ZL_TORUS_SHEET_BOTH: i32 = 2;

const KINDS: [(i32, Option<PrimitiveKind>); 9] = [
    (ZL_PRIMITIVE_NONE, None),
    (ZL_PRIMITIVE_PLANE, Some(PrimitiveKind::Plane)),
    (ZL_PRIMITIVE_SPHERE, Some(PrimitiveKind::Sphere)),
    (ZL_PRIMITIVE_CYLINDER, Some(PrimitiveKind::Cylinder)),
    (ZL_PRIMITIVE_CONE, Some(PrimitiveKind::Cone)),
    (ZL_PRIMITIVE_TORUS, Some(PrimitiveKind::Torus)),
    (ZL_PRIMITIVE_LINE, Some(PrimitiveKind::Line)),
    (ZL_PRIMITIVE_CIRCLE, Some(PrimitiveKind::Circle)),
    (ZL_PRIMITIVE_ELLIPSE, Some(PrimitiveKind::Ellipse)),
];
const SHEETS: [(i32, TorusSheet); 3] = [
    (ZL_TORUS_SHEET_OUTER, TorusSheet::Outer),
    (ZL_TORUS_SHEET_INNER, TorusSheet::Inner),
    (ZL_TORUS_SHEET_BOTH, TorusSheet::Both),
];

/// A plane, sphere, cylinder, cone or torus, or a line, circle or ellipse. Immutable. It has 9
/// parameters in either dimension: x, y, z of its origin, those of its axis, the radius, the minor
/// radius and the angle.
pub struct zl_primitive(pub(in crate::ffi) Primitive, pub(super) Option<PrimitiveFit>);

pub(super) fn kind_of(code: i32) -> crate::error::Result<Option<PrimitiveKind>> {
    choice(code, &KINDS, "kind", "ZL_PRIMITIVE_")
}

fn code_in<T: PartialEq>(choices: &[(i32, T)], value: T) -> i32 {
    choices.iter().find(|choice| choice.1 == value).expect("every value has a constant").0
}

pub(super) fn code_of(kind: Option<PrimitiveKind>) -> i32 {
    code_in(&KINDS, kind)
}

/// Makes a primitive of a ZL_PRIMITIVE_ kind from its 9 parameters. Those that the kind does not
/// have are ignored, and may be NaN or infinite. The axis may have any length. `sheet` is a
/// ZL_TORUS_SHEET_ constant. Free it with zl_primitive_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_new(
    kind: i32,
    dimension: usize,
    parameters: *const f64,
    sheet: i32,
    primitive: *mut *mut zl_primitive,
) -> i32 {
    unsafe {
        create(primitive, "primitive", || {
            let Some(kind) = kind_of(kind)? else {
                fail!(InvalidArgument, "kind is none; name a primitive, such as a plane");
            };
            let sheet = choice(sheet, &SHEETS, "sheet", "ZL_TORUS_SHEET_")?;
            let numbers = input(parameters, PARAMETERS, 1, "parameters")?;
            let made = Primitive::new(kind, dimension, std::array::from_fn(|k| numbers[k]))
                .map_err(|error| error.about("parameters"))?;
            Ok(zl_primitive(made.with_sheet(sheet)?, None))
        })
    }
}

/// Frees a primitive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_free(primitive: *mut zl_primitive) {
    unsafe { release(primitive) }
}

/// Gives what zl_primitive_new takes. The axis is a unit vector, and a parameter that the kind does
/// not have is NaN. Any output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_parameters(
    primitive: *const zl_primitive,
    kind: *mut i32,
    dimension: *mut usize,
    parameters: *mut f64,
    capacity: usize,
    sheet: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let primitive = &handle(primitive, "primitive")?.0;
        let parameters = Output::optional(parameters, capacity, PARAMETERS, "parameters")?;
        fill(parameters, primitive.parameters().map(|value| value.unwrap_or(f64::NAN)));
        write_optional(kind, code_of(Some(primitive.kind())));
        write_optional(dimension, primitive.dimension());
        write_optional(sheet, code_in(&SHEETS, primitive.sheet().unwrap_or_default()));
        Ok(())
    })
}
