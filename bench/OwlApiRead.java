import java.io.File;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.OBODocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;

/** Prints the seconds that the OWL API takes to read an OBO file, and how many axioms it makes. */
public class OwlApiRead {
  public static void main(String[] arguments) throws Exception {
    // The clock starts here, so that starting Java and compiling this file do not count.
    long start = System.nanoTime();
    var manager = OWLManager.createOWLOntologyManager();
    manager.getIRIMappers().set(iri -> {
      throw new IllegalStateException("A benchmark must not fetch " + iri);
    });
    var ontology =
        manager.loadOntologyFromOntologyDocument(
            new FileDocumentSource(new File(arguments[0]), new OBODocumentFormat()));
    System.out.println((System.nanoTime() - start) / 1e9 + " " + ontology.getAxiomCount());
  }
}
