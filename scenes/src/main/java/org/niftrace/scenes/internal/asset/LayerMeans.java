package org.niftrace.scenes.internal.asset;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.joml.Vector4d;
import org.joml.Vector4f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.Textures;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.scene.Texture;

/** Replaces the textures of a material's specular values and layers by their means over a surface, for an object that loses its triangles. */
final class LayerMeans {
    private static final int SAMPLES = 4096;

    /** A point of a triangle, by the weights of its second and third corner, and the area that it stands for. */
    private record Sample(int triangle, float u, float v, double area) {}

    private final Mesh mesh;
    private final IntPredicate slots;
    private @Nullable List<Sample> samples;

    /** Averages over the triangles of some material slots. */
    LayerMeans(Mesh mesh, IntPredicate slots) {
        this.mesh = mesh;
        this.slots = slots;
    }

    Material withoutTextures(Material material) {
        Clearcoat coat = material.clearcoat();
        Sheen sheen = material.sheen();
        Iridescence film = material.iridescence();
        Anisotropy anisotropy = material.anisotropy();
        float thickness = film.thicknessTexture() == null
                ? film.thicknessMaximum()
                : Scalars.lerp(
                        film.thicknessMinimum(), film.thicknessMaximum(), mean(film.thicknessTexture(), false).y);
        return material.toBuilder()
                .specular(material.specular() * mean(material.specularTexture(), false).w)
                .specularColor(tinted(material.specularColor(), material.specularColorTexture()))
                .specularTexture(null)
                .specularColorTexture(null)
                .clearcoat(Clearcoat.of(
                        coat.factor() * mean(coat.texture(), false).x,
                        coat.roughness() * mean(coat.roughnessTexture(), false).y))
                .sheen(Sheen.of(
                        tinted(sheen.color(), sheen.colorTexture()),
                        sheen.roughness() * mean(sheen.roughnessTexture(), false).w))
                .iridescence(Iridescence.of(
                        film.factor() * mean(film.texture(), false).x, film.ior(), Math.max(0, thickness)))
                .anisotropy(new Anisotropy(
                        anisotropy.strength() * mean(anisotropy.texture(), false).z, anisotropy.rotation(), null))
                .build();
    }

    private Rgb tinted(Rgb color, @Nullable Texture texture) {
        Vector4f mean = mean(texture, true);
        return new Rgb(color.red() * mean.x, color.green() * mean.y, color.blue() * mean.z);
    }

    private Vector4f mean(@Nullable Texture texture, boolean srgb) {
        if (texture == null) {
            return new Vector4f(1);
        }
        Texture.Transform map = texture.transform();
        Vector4d sum = new Vector4d(0);
        Vector4f texel = new Vector4f();
        double area = 0;
        for (Sample sample : samples()) {
            double ownU = coordinate(sample, texture.coordinateSet(), 0);
            double ownV = coordinate(sample, texture.coordinateSet(), 1);
            double u = map.uFromU() * ownU + map.uFromV() * ownV + map.uOffset();
            double v = map.vFromU() * ownU + map.vFromV() * ownV + map.vOffset();
            sum.add(new Vector4d(srgb ? Textures.color(texture, u, v, texel) : Textures.data(texture, u, v, texel))
                    .mul(sample.area()));
            area += sample.area();
        }
        return area > 0 ? texel.set(sum.div(area)).min(new Vector4f(1)) : new Vector4f(1);
    }

    private double coordinate(Sample sample, int set, int axis) {
        if (!mesh.hasTextureCoordinates(set)) {
            return 0;
        }
        return (1.0 - sample.u() - sample.v()) * mesh.textureCoordinate(set, mesh.vertex(sample.triangle(), 0), axis)
                + sample.u() * mesh.textureCoordinate(set, mesh.vertex(sample.triangle(), 1), axis)
                + sample.v() * mesh.textureCoordinate(set, mesh.vertex(sample.triangle(), 2), axis);
    }

    /** Drawn at the first texture, since most materials have none. */
    private List<Sample> samples() {
        if (samples == null) {
            int[] triangles = IntStream.range(0, mesh.triangleCount())
                    .filter(triangle -> slots.test(mesh.materialSlot(triangle)))
                    .toArray();
            samples = new ArrayList<>();
            SplittableRandom random = new SplittableRandom(0);
            SurfacePoint point = new SurfacePoint();
            for (int index = 0; index < SAMPLES && triangles.length > 0; index++) {
                int triangle = triangles[
                        (int) ((index + random.nextDouble()) * triangles.length / SAMPLES) % triangles.length];
                float root = Scalars.sqrt(random.nextFloat());
                float along = random.nextFloat();
                samples.add(new Sample(
                        triangle,
                        root * along,
                        root * (1 - along),
                        point.moveTo(mesh, triangle, 0, 0).area()));
            }
        }
        return samples;
    }
}
