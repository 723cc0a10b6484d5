import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.OBODocumentFormat;
import org.semanticweb.owlapi.formats.RDFXMLDocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.util.SimpleRenderer;

/** Reads each OBO or RDF/XML file, and writes its axioms beside it as FILE.axioms, one a line. */
public class OwlApiAxioms {
  public static void main(String[] files) throws Exception {
    for (String file : files) {
      var manager = OWLManager.createOWLOntologyManager();
      manager.getIRIMappers().set(iri -> {
        throw new IllegalStateException("A test must not fetch " + iri);
      });
      var format = file.endsWith(".obo") ? new OBODocumentFormat() : new RDFXMLDocumentFormat();
      var ontology =
          manager.loadOntologyFromOntologyDocument(
              new FileDocumentSource(Path.of(file).toFile(), format));
      var renderer = new SimpleRenderer();
      var id = ontology.getOntologyID();
      var header =
          Stream.concat(
              Stream.of("Ontology(" + id.getOntologyIRI() + " " + id.getVersionIRI() + ")"),
              ontology.annotations().map(renderer::render));
      var lines =
          Stream.concat(header, ontology.axioms().map(renderer::render))
              .map(line -> line.replace("\n", "\\n"));
      Files.write(Path.of(file + ".axioms"), lines.toList());
    }
  }
}
