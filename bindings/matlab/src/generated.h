/* Generated from include/zerolocus.h by `make header`. Only gateway.h includes it. */

typedef enum {
    ACCUMULATOR,
    CONTOURS,
    CONTROL,
    FACE,
    FIT_OPTIONS,
    HITS,
    IMPLICIT,
    IMPLICITIZE_OPTIONS,
    KERNEL,
    MESH,
    OUTLINE,
    PARAMETRIC,
    POINTS,
    PRIMITIVE,
    RECOGNITION,
    REPRESENTATION,
    REPRESENTATION_OPTIONS,
    SECTION,
    SOLID,
    SYMBOLIC_EQUATION,
    TOPOLOGY,
} Kind;

typedef union {
    zl_accumulator *accumulator;
    zl_contours *contours;
    zl_control *control;
    zl_face *face;
    zl_fit_options *fit_options;
    zl_hits *hits;
    zl_implicit *implicit;
    zl_implicitize_options *implicitize_options;
    zl_kernel *kernel;
    zl_mesh *mesh;
    zl_outline *outline;
    zl_parametric *parametric;
    zl_points *points;
    zl_primitive *primitive;
    zl_recognition *recognition;
    zl_representation *representation;
    zl_representation_options *representation_options;
    zl_section *section;
    zl_solid *solid;
    zl_symbolic_equation *symbolic_equation;
    zl_topology *topology;
} Handle;

void free_handle(Kind, Handle);
/* The name of the MATLAB class that holds this kind, if one does. */
const char *class_name(Kind);

/* A list of these ends with a NULL name. */
typedef struct {
    const char *name;
    int32_t code;
} Choice;

extern const Choice error_choices[];
extern const Choice backend_choices[];
extern const Choice decimal_choices[];
extern const Choice coordinates_choices[];
extern const Choice report_choices[];
extern const Choice syntax_choices[];
extern const Choice language_choices[];
extern const Choice outline_choices[];
extern const Choice shape_choices[];
extern const Choice fit_method_choices[];
extern const Choice refinement_choices[];
extern const Choice loss_choices[];
extern const Choice implicitize_choices[];
extern const Choice layout_choices[];
extern const Choice basis_choices[];
extern const Choice iteration_choices[];
extern const Choice grading_choices[];
extern const Choice syzygy_basis_choices[];
extern const Choice exact_listing_choices[];
extern const Choice preimage_choices[];
extern const Choice hits_choices[];
extern const Choice hit_choices[];
extern const Choice overlap_choices[];
extern const Choice topology_choices[];
extern const Choice primitive_choices[];
extern const Choice torus_sheet_choices[];
extern const Choice branch_choices[];
