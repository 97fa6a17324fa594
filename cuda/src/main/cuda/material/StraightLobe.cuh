// Light that crosses a boundary between equal indices of refraction, which does not bend it, however rough it is.
#pragma once

#include "material/Lobe.cuh"

struct StraightLobe : Lobe {
    Vec3 direction;
    Vec3 transmitted;

    __device__ bool sample(Vec3& incoming) const {
        incoming = direction;
        return true;
    }

    __device__ Scattering evaluate(Vec3 incoming) const {
        using java::StraightLobe::ANGLE, java::StraightLobe::PDF;
        return probability > 0 && length(incoming - direction) < ANGLE
            ? Scattering{transmitted * PDF, probability * PDF}
            : Scattering{};
    }
};
