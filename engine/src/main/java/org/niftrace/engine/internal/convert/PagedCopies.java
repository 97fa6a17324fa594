package org.niftrace.engine.internal.convert;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Paging;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.cache.ModelKey;
import org.niftrace.scenes.internal.paging.MeshPager;
import org.niftrace.scenes.internal.paging.MeshSource;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;

/** Pages the large meshes of a scene that is in memory, such as those of a glTF file, where that loses nothing but the rounding. */
public final class PagedCopies {
    private PagedCopies() {}

    /** Without a cache of the options', the paged meshes are kept in the default one. */
    public static Scene of(Scene scene, long above, RendererConfig options, ProgressListener listener) {
        MeshPager pager = new MeshPager(new Paging(above, options.cache().orElse(null)), listener);
        Set<Mesh> keptWhole = scene.allInstances().stream()
                .filter(instance -> !canBePaged(instance, options.neuralThreshold()))
                .map(instance -> instance.object().mesh())
                .collect(Collectors.toSet());
        Map<Mesh, Mesh> meshes = new HashMap<>();
        Map<Material, Material> materials = new HashMap<>();
        Map<Bitmap, Bitmap> bitmaps = new HashMap<>();
        return scene.withEachReplaced(instance -> {
            SceneObject object = instance.object();
            if (object.mesh().triangleCount() <= above
                    || keptWhole.contains(object.mesh())
                    || scene.trimmedTo().isPresent()) {
                return List.of(instance);
            }
            Mesh paged = meshes.computeIfAbsent(object.mesh(), mesh -> pagedCopy(mesh, object.name(), pager));
            if (!paged.isPaged()) {
                return List.of(instance);
            }
            List<Material> slots = object.materials().stream()
                    .map(material ->
                            materials.computeIfAbsent(material, added -> withTiledColors(material, bitmaps, pager)))
                    .toList();
            return List.of(instance.withObject(
                    SceneObject.of(object.name(), paged, slots).withRepresentation(object.representation())));
        });
    }

    private static Material withTiledColors(Material material, Map<Bitmap, Bitmap> known, MeshPager pager) {
        Texture texture = material.baseColorTexture();
        if (texture == null) {
            return material;
        }
        Bitmap tiled = known.computeIfAbsent(
                texture.bitmap(), bitmap -> pager.tiled(ConvertedFile.of(bitmap).name(), "a texture", () -> bitmap));
        return material.toBuilder()
                .baseColorTexture(new Texture(
                        tiled,
                        texture.wrapU(),
                        texture.wrapV(),
                        texture.smooth(),
                        texture.coordinateSet(),
                        texture.transform()))
                .build();
    }

    private static boolean canBePaged(Instance instance, int neuralThreshold) {
        SceneObject object = instance.object();
        Mesh mesh = object.mesh();
        Material replacement = instance.material();
        return !mesh.isPaged()
                && !mesh.hasTangents()
                && !mesh.hasTextureCoordinates(1)
                && MeshInternals.get().deformationOf(mesh) == null
                && InstanceRig.of(instance)
                        .filter(rig -> !rig.materials().isEmpty())
                        .isEmpty()
                && (replacement == null || isPlain(replacement))
                && object.model() == null
                && object.representation() != Representation.EXACT
                && (object.representation() == Representation.NEURAL || mesh.triangleCount() >= neuralThreshold)
                // Paging takes faces that lie back to back for duplicates, and the planner copies what emits or is thin
                // glass.
                && object.materials().stream()
                        .allMatch(material -> material.doubleSided() && !material.isEmissive() && !material.isGlass());
    }

    /** Whether an instance can take it without a copy of its mesh. */
    private static boolean isPlain(Material replacement) {
        return !replacement.isGlass()
                && !replacement.isEmissive()
                && replacement.baseColorTexture() == null
                && replacement.alphaMode() == Material.AlphaMode.OPAQUE;
    }

    /** A mesh far from its origin stays as it is, since paging would move it. */
    private static Mesh pagedCopy(Mesh mesh, String name, MeshPager pager) {
        String identity = ModelKey.of(
                SceneObject.of(name, mesh, Collections.nCopies(mesh.materialCount(), Material.DEFAULT)),
                TrainingSettings.DEFAULT);
        MeshSource source = new MeshSource(
                Path.of(name.replaceAll("[^\\w .-]", "_")), identity, mesh.triangleCount(), (spilled, told) -> {
                    spilled.addAll(mesh);
                    return List.of();
                });
        return pager.obtain(source, 0)
                .filter(paged ->
                        paged.origin().lengthSquared() == 0 && paged.mesh().materialCount() == mesh.materialCount())
                .map(MeshPager.Result::mesh)
                .orElse(mesh);
    }
}
