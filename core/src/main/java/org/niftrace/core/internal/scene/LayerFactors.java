package org.niftrace.core.internal.scene;

import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Material;

/** What textures multiply the values of a material's layers by: specular, clearcoat, sheen, iridescence and anisotropy. */
public final class LayerFactors {
    public float specular = 1;
    public final Vector3f specularColor = new Vector3f(1);
    public float clearcoat = 1;
    public float clearcoatRoughness = 1;
    public final Vector3f sheenColor = new Vector3f(1);
    public float sheenRoughness = 1;
    public float iridescence = 1;

    /** From 0 for the film's least thickness to 1 for its greatest. */
    public float filmThickness = 1;

    public float anisotropy = 1;

    /** Whether a material has any of those layers, or a specular reflection that is tinted or textured. */
    public static boolean isLayered(Material material) {
        Rgb sheen = material.sheen().color();
        Rgb tint = material.specularColor();
        return material.clearcoat().factor()
                                + material.iridescence().factor()
                                + material.anisotropy().strength()
                                + sheen.red()
                                + sheen.green()
                                + sheen.blue()
                        > 0
                || tint.red() != 1
                || tint.green() != 1
                || tint.blue() != 1
                || material.specularTexture() != null
                || material.specularColorTexture() != null;
    }

    /** Whether any of a material's factors varies over its surface. */
    public static boolean isTextured(Material material) {
        return Stream.of(
                        material.specularTexture(),
                        material.specularColorTexture(),
                        material.clearcoat().texture(),
                        material.clearcoat().roughnessTexture(),
                        material.sheen().colorTexture(),
                        material.sheen().roughnessTexture(),
                        material.iridescence().texture(),
                        material.iridescence().thicknessTexture(),
                        material.anisotropy().texture())
                .anyMatch(Objects::nonNull);
    }

    public void set(LayerFactors other) {
        specular = other.specular;
        specularColor.set(other.specularColor);
        clearcoat = other.clearcoat;
        clearcoatRoughness = other.clearcoatRoughness;
        sheenColor.set(other.sheenColor);
        sheenRoughness = other.sheenRoughness;
        iridescence = other.iridescence;
        filmThickness = other.filmThickness;
        anisotropy = other.anisotropy;
    }

    /** Moves each factor this share of the way to another's. */
    public void lerp(LayerFactors other, float share) {
        specular = Scalars.lerp(specular, other.specular, share);
        specularColor.lerp(other.specularColor, share);
        clearcoat = Scalars.lerp(clearcoat, other.clearcoat, share);
        clearcoatRoughness = Scalars.lerp(clearcoatRoughness, other.clearcoatRoughness, share);
        sheenColor.lerp(other.sheenColor, share);
        sheenRoughness = Scalars.lerp(sheenRoughness, other.sheenRoughness, share);
        iridescence = Scalars.lerp(iridescence, other.iridescence, share);
        filmThickness = Scalars.lerp(filmThickness, other.filmThickness, share);
        anisotropy = Scalars.lerp(anisotropy, other.anisotropy, share);
    }
}
