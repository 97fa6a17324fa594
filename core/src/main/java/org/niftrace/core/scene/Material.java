package org.niftrace.core.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;

/** An immutable metallic-roughness material. It scatters and emits on both sides of a surface. */
public final class Material {
    /** The light gray of a mesh that names no material. */
    public static final Material DEFAULT = builder().build();

    private final Rgb baseColor;
    private final @Nullable Texture baseColorTexture;
    private final float metallic;
    private final float roughness;
    private final float specular;
    private final Rgb emission;
    private final float transmission;
    private final float ior;

    private Material(Builder builder) {
        baseColor = builder.baseColor;
        baseColorTexture = builder.baseColorTexture;
        metallic = builder.metallic;
        roughness = builder.roughness;
        specular = builder.specular;
        emission = builder.emission;
        transmission = builder.transmission;
        ior = builder.ior;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** A pure Lambert surface. */
    public static Material matte(Rgb baseColor) {
        return builder().baseColor(baseColor).specular(0).build();
    }

    public Rgb baseColor() {
        return baseColor;
    }

    public @Nullable Texture baseColorTexture() {
        return baseColorTexture;
    }

    public float metallic() {
        return metallic;
    }

    public float roughness() {
        return roughness;
    }

    public float specular() {
        return specular;
    }

    public Rgb emission() {
        return emission;
    }

    public float transmission() {
        return transmission;
    }

    public float ior() {
        return ior;
    }

    public boolean isEmissive() {
        return emission.max() > 0;
    }

    /** Collects a material's values, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private Rgb baseColor = Rgb.gray(0.8f);
        private @Nullable Texture baseColorTexture;
        private float metallic;
        private float roughness = 0.5f;
        private float specular = 1;
        private Rgb emission = Rgb.BLACK;
        private float transmission;
        private float ior = 1.5f;

        private Builder() {}

        /** The diffuse albedo, a metal's reflectance or a glass's tint, from 0 to 1. Default 0.8. */
        public Builder baseColor(Rgb baseColor) {
            Checks.inRange("baseColor", baseColor.max(), 0, 1);
            this.baseColor = baseColor;
            return this;
        }

        /** An sRGB texture that multiplies the base colour, as a mesh's vertex colours do. */
        public Builder baseColorTexture(@Nullable Texture texture) {
            baseColorTexture = texture;
            return this;
        }

        /** From 0, a dielectric and the default, to 1, a metal. */
        public Builder metallic(float metallic) {
            this.metallic = Checks.inRange("metallic", metallic, 0, 1);
            return this;
        }

        /** From 0, a mirror, to 1. Its square is the GGX width. Default 0.5. */
        public Builder roughness(float roughness) {
            this.roughness = Checks.inRange("roughness", roughness, 0, 1);
            return this;
        }

        /** Scales a dielectric's reflection, from 0, pure Lambert, to 1, the default. */
        public Builder specular(float specular) {
            this.specular = Checks.inRange("specular", specular, 0, 1);
            return this;
        }

        /** The emitted radiance. Default black. */
        public Builder emission(Rgb emission) {
            this.emission = emission;
            return this;
        }

        /** The share of a dielectric's body that refracts like glass, from 0, the default, to 1. */
        public Builder transmission(float transmission) {
            this.transmission = Checks.inRange("transmission", transmission, 0, 1);
            return this;
        }

        /** A dielectric's index of refraction, from 1 to 10. Default 1.5. */
        public Builder ior(float ior) {
            this.ior = Checks.inRange("ior", ior, 1, 10);
            return this;
        }

        public Material build() {
            return new Material(this);
        }
    }
}
