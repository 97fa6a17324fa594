// All kernels, compiled together into one module.

#include "lsnif/RayQueries.cu"
#include "training/Adam.cu"
#include "training/GradientPass.cu"
#include "training/RaySampler.cu"
#include "wavefront/BroadPhaseStage.cu"
#include "wavefront/CameraStage.cu"
#include "wavefront/ExactStage.cu"
#include "wavefront/FilmStage.cu"
#include "wavefront/GuideStage.cu"
#include "wavefront/NarrowPhaseStage.cu"
#include "wavefront/ShadeStage.cu"
#include "wavefront/SortStage.cu"
