package org.niftrace.formats.internal.threemf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Heap;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.text.Names;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.formats.internal.threemf.ModelPart.ModelObject;
import org.niftrace.formats.internal.threemf.ModelPart.Reference;

/** Reads the build of a 3MF file, with Y up and in metres. Each mesh is one object, however often it is placed. */
public final class ThreeMfReader {
    private static final String RELATIONSHIPS = "_rels/.rels";
    private static final String USUAL_ROOT = "3D/3dmodel.model";
    private static final double MILLIMETRE = 1e-3;
    private static final int MAX_DEPTH = 100;

    /** It counts the components that hold others too. */
    private static final int MAX_PLACEMENTS = 1_000_000;

    private static final int BYTES_PER_INSTANCE = 256;
    private static final Matrix4dc Z_UP_TO_Y_UP = new Matrix4d(1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1);

    private final ZipPackage archive;
    private final ModelPart root;
    private final SlicerProject project;
    private final MeshCleaner cleaner;
    private final Map<String, ModelPart> parts = new HashMap<>();
    private final Map<String, ModelPart> partsBySpelling = new HashMap<>();
    private final IdentityHashMap<ModelObject, Long> placements = new IdentityHashMap<>();
    private final Map<Look, Optional<SceneObject>> objects = new HashMap<>();
    private final Set<String> names = new HashSet<>();
    private final List<Instance> instances = new ArrayList<>();

    private ThreeMfReader(ZipPackage archive, ProgressListener listener) {
        this.archive = archive;
        String rootName = rootName(archive);
        root = ModelPart.read(archive, rootName, MILLIMETRE);
        parts.put(ZipPackage.normalName(rootName), root);
        project = new SlicerProject(archive);
        cleaner = new MeshCleaner(archive.file, listener);
    }

    public static Scene read(Path file, ProgressListener listener) {
        try (ZipPackage archive = new ZipPackage(file, listener)) {
            return new ThreeMfReader(archive, listener).readBuild();
        }
    }

    private static String rootName(ZipPackage archive) {
        List<String> targets = new ArrayList<>();
        if (archive.has(RELATIONSHIPS)) {
            archive.readXml(
                    RELATIONSHIPS,
                    xml -> xml.forEachChild("Relationship", () -> {
                        if (xml.text("Type", "").endsWith("/3dmodel")) {
                            targets.add(xml.text("Target"));
                        }
                    }));
        }
        return targets.isEmpty() ? USUAL_ROOT : targets.get(0);
    }

    private Scene readBuild() {
        if (root.build.isEmpty()) {
            throw archive.error("the build has no items; a sliced file may hold only G-code");
        }
        Heap.require(BYTES_PER_INSTANCE * countPlacements(root.build, 0), "the build of " + archive.file);
        Matrix4d toWorld = new Matrix4d(Z_UP_TO_Y_UP).scale(root.metresPerUnit());
        for (Reference item : root.build) {
            place(item, root, toWorld, new Ancestry(item.objectId(), project.nameOf(item.objectId()), 0, 0));
        }
        if (instances.isEmpty()) {
            throw cleaner.nothingUsable();
        }
        cleaner.report();
        return Scene.builder().instances(instances).build();
    }

    /** A few nested components can place an object billions of times, so they are counted first. */
    private long countPlacements(List<Reference> references, int depth) {
        requireShallow(depth);
        long count = 0;
        for (Reference reference : references) {
            ModelObject object = partOf(reference).object(reference.objectId());
            Long known = placements.get(object);
            long own = known != null ? known : 1 + countPlacements(object.components(), depth + 1);
            placements.put(object, own);
            count += own;
            if (count > MAX_PLACEMENTS) {
                throw archive.error("the build is over the limit of " + MAX_PLACEMENTS + " components");
            }
        }
        return count;
    }

    private void place(Reference reference, ModelPart holder, Matrix4dc holderToWorld, Ancestry ancestry) {
        requireShallow(ancestry.depth());
        ModelPart part = partOf(reference);
        ModelObject object = part.object(reference.objectId());
        Matrix4d toWorld = new Matrix4d(holderToWorld)
                .mul(reference.transform())
                .scale(part.metresPerUnit() / holder.metresPerUnit());
        String name = object.name().isEmpty() ? ancestry.name() : object.name();
        ModelMesh mesh = object.mesh();
        if (mesh != null) {
            objects.computeIfAbsent(
                            new Look(
                                    mesh,
                                    project.volumesOf(ancestry.itemId(), reference.objectId(), ancestry.component())),
                            look -> new MeshAssembler(archive.file, mesh)
                                    .assemble(uniqueName(name), look.volumes(), project, cleaner))
                    .ifPresent(shown ->
                            add(shown, toWorld.mul(mesh.recentring.place(shown).transform(), new Matrix4d())));
        }
        for (int index = 0; index < object.components().size(); index++) {
            place(
                    object.components().get(index),
                    part,
                    toWorld,
                    new Ancestry(ancestry.itemId(), name, ancestry.depth() + 1, index));
        }
    }

    private void requireShallow(int depth) {
        if (depth > MAX_DEPTH) {
            throw archive.error("components hold themselves, or are nested over the limit of " + MAX_DEPTH + " levels");
        }
    }

    private void add(SceneObject object, Matrix4dc toWorld) {
        try {
            instances.add(Instance.of(object, toWorld));
        } catch (IllegalArgumentException | BadInputException unusable) {
            throw archive.error(Quotes.quote(object.name()) + ": " + unusable.getMessage());
        }
    }

    private ModelPart partOf(Reference reference) {
        return partsBySpelling.computeIfAbsent(
                reference.part(),
                spelling -> parts.computeIfAbsent(
                        ZipPackage.normalName(spelling),
                        name -> ModelPart.read(archive, spelling, root.metresPerUnit())));
    }

    private String uniqueName(String wanted) {
        return Names.unique(wanted.isEmpty() ? String.valueOf(archive.file.getFileName()) : wanted, names);
    }

    /** A component's build item, the name of the nearest holder that has one, and the number of its holders. */
    private record Ancestry(int itemId, String name, int depth, int component) {}

    private record Look(ModelMesh mesh, List<SlicerProject.Volume> volumes) {}
}
