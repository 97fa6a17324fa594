// Constants that Java has too. Each namespace names their class, and SharedLayoutTest compares the values.
#pragma once

namespace java {

namespace Architecture {
constexpr int MAX_FEATURES = 4;
}
namespace ArrivalSide {
constexpr float STEP = 0.5f;
constexpr int STEPS = 6;
constexpr float CLEAR = 0.75f;
} // namespace ArrivalSide
namespace BinaryBvh {
constexpr int COUNT_BITS = 2;
}
namespace BoxTest {
constexpr float EXIT_SLACK = 1 + 0x1p-20f;
}
namespace BrickLattice {
constexpr int CELL_BITS = 2;
constexpr int CELLS = 1 << CELL_BITS;
} // namespace BrickLattice
namespace MicrofacetLobe {
constexpr float LEAST_GLASS_INDEX = 1.001f;
}
namespace Bsdf {
constexpr float LEAST_MICROFACET_CHANCE = 0.15f;
constexpr float BLURRED_ALPHA = 0.2f;
} // namespace Bsdf
namespace CoatAlbedo {
constexpr int SIDE = 17;
constexpr int ROW = SIDE + 1;
} // namespace CoatAlbedo
namespace DistanceGrid {
constexpr int SIDE = BrickLattice::CELLS + 1;
constexpr float UNIT = 1.0f / 48;
constexpr int UNKNOWN = -128;
constexpr int LEAP_BITS = 3;
constexpr int LEAP_MASK = (1 << LEAP_BITS) - 1;
constexpr int SIDE_SHIFT = 24;
constexpr int SIDE_MASK = 3;
constexpr int FILLER_SAMPLES = 40;
} // namespace DistanceGrid
namespace DistanceMarcher {
constexpr float OVERSHOOT = 0.625f;
constexpr float LONGEST_STEP = 2;
constexpr float DEEPEST = 1.375f;
constexpr float NUDGE = 0x1p-9f;
constexpr float OWN_SURFACE = 0.75f;
constexpr float START_HEIGHT = 0.02f;
constexpr float START_LENGTH = 4;
constexpr float AMBIGUOUS = 0.08f;
constexpr float BORDER = BrickLattice::CELLS;
constexpr float LEAST_REFINED_COSINE = 0.3f;
} // namespace DistanceMarcher
namespace RenderTriangle {
constexpr float TEST_ROUNDING = 0x1p-22f;
}
namespace GBuffer {
constexpr int NOTHING = -1;
}
namespace Ggx {
constexpr float NARROWEST = 1e-3f;
}
namespace GridRays {
constexpr float NUDGE = 0x1p-12f;
constexpr float JUST_ENTERED = 1e-10f;
constexpr float TINY_DIRECTION = 1e-12f;
} // namespace GridRays
namespace Hashes {
constexpr unsigned GOLDEN_RATIO = 0x9E3779B9;
}
namespace HashLevel {
constexpr unsigned PLANE_HASH = Hashes::GOLDEN_RATIO;
}
namespace Kernel {
constexpr int WARP = 32;
constexpr int BLOCK = 128;
} // namespace Kernel
namespace LayerKernels {
constexpr float LEAK = 0.01f;
}
namespace LightSample {
constexpr float SHADOW_REACH = 1 - 1e-4f;
constexpr int CANDIDATES = 8;
} // namespace LightSample
namespace Loss {
constexpr float ALBEDO_FLOOR = 0.01f;
constexpr float RUN_PLACE_WEIGHT = 2;
constexpr float RUN_NORMAL_WEIGHT = 2.5f;
constexpr float RUN_ALBEDO_WEIGHT = 2;
} // namespace Loss
namespace ModelTracer {
constexpr float EVEN_ODDS = 0.5f;
}
namespace NeuralModel {
constexpr float COSINE_LOBE_MEDIAN_DEGREES = 45;
}
namespace Adam {
constexpr float MEAN_DECAY = 0.9f;
constexpr float SQUARE_DECAY = 0.99f;
} // namespace Adam
namespace HugeTriangle {
constexpr float OVERLAP = 0x1p-40f;
}
namespace Placement {
constexpr float TRANSFORM_ROUNDING = 0x1p-21f;
}
namespace PointQueries {
constexpr float VOXELS_PER_CELL = 1.0f / BrickLattice::CELLS;
}
namespace Queries {
constexpr int AXIS_BITS = 2;
}
namespace RaySampler {
constexpr float SUNK_SHARE = 0.25f;
constexpr float SUNK_VOXELS = 0.15f;
constexpr float FREE_SHARE = 0.25f;
constexpr float FREE_VOXELS = 4;
constexpr float ROOM_SHARE = 0.5f;
constexpr float ENCLOSED_SHARE = 0.125f;
constexpr float DEEPER_SHARE = 0.5f;
constexpr float CROSSING_SHARE = 0.5f;
constexpr int SEARCH_LIMIT = 64;
} // namespace RaySampler
namespace SurfaceTracer {
constexpr float LEAST_COSINE = 0.05f;
}
namespace SamplePass {
constexpr int STRIDE = 11;
}

namespace Scalars {
constexpr float PI = 3.14159265358979f;
constexpr float INVERSE_PI = 0.318309886183791f;
constexpr float BELOW_ONE = 1 - 0x1p-24f;
constexpr float EXP_LIMIT = 30;
} // namespace Scalars
namespace ShadeStage {
constexpr float LONGEST_SEGMENT = 0x1p50f;
constexpr int ROULETTE_START_BOUNCE = 1;
constexpr float ROULETTE_THROUGHPUT = 0.5f;
constexpr float WIDE_LOBE_PDF = 4;
constexpr int INDIRECT_BOUNCES = 2;
} // namespace ShadeStage
namespace Surface {
constexpr float LEAST_COSINE = 0.01f;
}
namespace TileSamples {
constexpr int CHOICES = 0;
constexpr int LIGHT = 1;
constexpr int SCATTERING = 2;
constexpr int ROULETTE = 3;
constexpr int PATH_PASSING = 4;
constexpr int SHADOW_PASSING = 5;
constexpr int PURPOSES = 6;
} // namespace TileSamples
namespace Trainer {
constexpr float LARGEST_WEIGHT = 65504;
}
namespace TreeBuilder {
constexpr int MAX_DEPTH = 64;
}
namespace TriangleTracer {
constexpr int NONE = -1;
}
namespace VoxelGrid {
constexpr int BORDER = 1;
}
namespace WarpWork {
constexpr int TILE = 16;
constexpr int TRACED_RAYS = 128;
constexpr int TRAINED_RAYS = 64;
} // namespace WarpWork

// An enum's constants stand for their ordinals.
namespace AlphaMode {
constexpr int OPAQUE = 0;
constexpr int BLEND = 2;
} // namespace AlphaMode
namespace FilmChannel {
constexpr int RED = 0;
constexpr int ALBEDO_RED = 3;
constexpr int NORMAL_X = 6;
constexpr int DEPTH = 9;
constexpr int ALPHA = 10;
constexpr int INDIRECT_RED = 11;
constexpr int DIRECT_POWER = 14;
constexpr int INDIRECT_POWER = 15;
constexpr int INSTANCE = 16;
} // namespace FilmChannel

namespace Projection {
constexpr int PERSPECTIVE = 0;
constexpr int ORTHOGRAPHIC = 1;
constexpr int EQUIRECTANGULAR = 2;
} // namespace Projection

namespace MeshLights {
constexpr int SAMPLED_TILES = 1;
} // namespace MeshLights

namespace TileWalker {
constexpr float WIDER = 1e-3f;
} // namespace TileWalker

namespace Wrap {
constexpr int REPEAT = 0;
constexpr int CLAMP = 1;
} // namespace Wrap

} // namespace java
