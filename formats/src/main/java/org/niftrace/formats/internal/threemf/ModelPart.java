package org.niftrace.formats.internal.threemf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Matrix4x3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.formats.internal.text.Quotes;

/** One model part of a 3MF file: its objects, and the items of its build. */
final class ModelPart {
    private static final int NONE = -1;
    private static final int MATRIX_VALUES = 12;
    private static final List<String> KNOWN_EXTENSIONS =
            List.of("/core/", "/material/", "/production/", "/trianglesets/");
    private static final Map<String, Double> METRES_PER_UNIT = Map.of(
            "micron", 1e-6, "millimeter", 1e-3, "centimeter", 1e-2, "inch", 0.0254, "foot", 0.3048, "meter", 1.0);

    /** An object is a mesh or a list of components. One that is no part of the model has neither. */
    record ModelObject(String name, @Nullable ModelMesh mesh, List<Reference> components) {}

    /** A build item or a component. */
    record Reference(String part, int objectId, Matrix4dc transform) {}

    final List<Reference> build = new ArrayList<>();

    private final ZipPackage archive;
    private final String name;
    private final Map<Integer, ModelObject> objects = new HashMap<>();
    private double metresPerUnit;

    private ModelPart(ZipPackage archive, String name, double metresPerUnit) {
        this.archive = archive;
        this.name = name;
        this.metresPerUnit = metresPerUnit;
    }

    /** The part has the given unit unless it names its own. */
    static ModelPart read(ZipPackage archive, String name, double metresPerUnit) {
        ModelPart part = new ModelPart(archive, name, metresPerUnit);
        archive.readXml(name, part::readModel);
        return part;
    }

    double metresPerUnit() {
        return metresPerUnit;
    }

    ModelObject object(int id) {
        ModelObject object = objects.get(id);
        if (object == null) {
            throw archive.error("object " + id + " is used, but " + Quotes.quote(name) + " does not define it");
        }
        return object;
    }

    private void readModel(XmlCursor xml) {
        String unit = xml.text("unit", "");
        if (!unit.isEmpty() && !METRES_PER_UNIT.containsKey(unit)) {
            throw xml.error("unknown unit " + Quotes.quote(unit));
        }
        metresPerUnit = METRES_PER_UNIT.getOrDefault(unit, metresPerUnit);
        xml.words("requiredextensions")
                .map(prefix -> xml.text(prefix, ""))
                .filter(namespace ->
                        !namespace.isEmpty() && KNOWN_EXTENSIONS.stream().noneMatch(namespace::contains))
                .forEach(namespace -> archive.warnUnsupported("the extension " + Quotes.quotePath(namespace)));
        PropertyGroups groups = new PropertyGroups(archive, xml);
        xml.forEachChild(section -> {
            if (section.equals("resources")) {
                xml.forEachChild(resource -> {
                    if (resource.equals("object")) {
                        readObject(xml, groups);
                    } else {
                        groups.read(resource);
                    }
                });
            } else if (section.equals("build")) {
                xml.forEachChild("item", () -> build.add(readReference(xml)));
            }
        });
    }

    private void readObject(XmlCursor xml, PropertyGroups groups) {
        int id = xml.index("id");
        String objectName = xml.text("name", "");
        int group = xml.index("pid", NONE);
        int index = xml.index("pindex", NONE);
        // Slicers give this type to volumes that only change settings.
        boolean hasShape = !xml.text("type", "model").equals("other");
        List<ModelMesh> meshes = new ArrayList<>();
        List<Reference> components = new ArrayList<>();
        xml.forEachChild(element -> {
            if (element.equals("mesh") && hasShape) {
                meshes.add(new ModelMesh(archive, xml, groups, group, index));
            } else if (element.equals("components")) {
                xml.forEachChild("component", () -> components.add(readReference(xml)));
            } else if (!Set.of("mesh", "metadatagroup", "alternatives").contains(element)) {
                archive.warnUnsupported("objects of the kind " + Quotes.quote(element));
            }
        });
        if (objects.put(id, new ModelObject(objectName, meshes.isEmpty() ? null : meshes.get(0), components)) != null) {
            throw xml.error("two objects have the id " + id);
        }
    }

    /** A transform lists the images of the three axes, and then the translation. */
    private Reference readReference(XmlCursor xml) {
        double[] values = xml.numbers("transform");
        if (values.length != 0 && values.length != MATRIX_VALUES) {
            throw xml.error("a transform must have " + MATRIX_VALUES + " numbers");
        }
        Matrix4d transform = values.length == 0 ? new Matrix4d() : new Matrix4d(new Matrix4x3d().set(values));
        return new Reference(xml.text("path", name), xml.index("objectid"), transform);
    }
}
