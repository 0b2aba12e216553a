import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.Callable;
import org.openapitools.client.*;
import org.openapitools.client.api.*;
import org.openapitools.client.model.*;

/** What an integrator does with the generated client. Arguments: URL, key, flow, its inputs. */
public class Flows {
  static final String ENDED = "wait=300";
  static final String BOM = "Item,Lead time,Holding cost\nsteel,9,1.5\n";

  final ApiClient client = new ApiClient();
  final ObjectMapper json = client.getObjectMapper();
  final SubmitApi submit;
  final JobsApi jobs;
  final ResultsApi results;
  final ExamplesApi examples;
  final List<String> inputs;

  Flows(String url, String key, List<String> inputs) {
    client.updateBaseUri(url);
    client.setRequestInterceptor(request -> request.header("X-API-Key", key));
    submit = new SubmitApi(client);
    jobs = new JobsApi(client);
    results = new ResultsApi(client);
    examples = new ExamplesApi(client);
    this.inputs = inputs;
  }

  public static void main(String[] arguments) throws Exception {
    var inputs = List.of(arguments).subList(3, arguments.length);
    var flows = new Flows(arguments[0], arguments[1], inputs);
    Flows.class.getDeclaredMethod(arguments[2]).invoke(flows);
    if (!arguments[2].equals("totals")) System.out.println("done");
  }

  void totals() throws Exception {
    for (String text : inputs) {
      System.out.println(solved(json.readValue(text, Instance.class)).getCost().getTotal());
    }
  }

  void solve() throws Exception {
    assert !examples.listExamples().getExamples().isEmpty();
    Instance instance = examples.getExample("paper-case-1");
    assert submit.validateInstance(instance).getSize().getMaterials() > 0;
    String id = submit.createSolve(instance, null, null, "java", null).getId();
    assert jobs.getJob(id, ENDED).getStatus() == Job.StatusEnum.SUCCEEDED;
    Plan plan = results.getSolveResult(id, LocalDate.of(2027, 3, 1));
    assert Math.round(plan.getCost().getTotal().doubleValue()) == 145;
    assert plan.getSchedules().get(0).getFinishDate().getYear() == 2027;
    var untyped = results.getJobResult(id, null, null, null, null, null, null, null);
    assert untyped.get("status").equals("optimal");
    assert results.getJobInput(id).get("name").equals(instance.getName());
    assert download(id, "csv", "activities").contains("crashed_by");
    assert download(id, "xlsx", null).startsWith("PK");
    assert download(id, "html", null).contains("</html>");
    instance.getProjectTypes().get(0).deadline(0);
    assert solved(instance).getStatus() == Plan.StatusEnum.INFEASIBLE;
  }

  void simulate() throws Exception {
    Instance instance = examples.getExample("paper-case-1");
    Plan plan = solved(instance);
    var request = new SimulationRequest().instance(instance);
    request.plan(json.convertValue(plan, PlanDecisions.class));
    String id = submit.createSimulation(request, null, null, null, ENDED).getId();
    assert results.getSimulationResult(id).getCost().equals(plan.getSimulation().getCost());
  }

  void estimate() throws Exception {
    String id = submit.createEstimate(saved(inputs.get(0)), null, null, null, ENDED).getId();
    LeadTimeEstimate steel = results.getEstimateResult(id).getLeadTimes().get(0);
    assert Math.round(steel.getLeadTime().doubleValue()) == 7;
  }

  void sweep() throws Exception {
    var range = new Range().start(BigDecimal.valueOf(-1)).stop(BigDecimal.valueOf(3));
    var sweep = new Sweep().instance(examples.getExample("paper-case-1"));
    sweep.addAxesItem(new Axis().path("project_types/*/due").range(range));
    SweepJob job = submit.createSweep(sweep, null, null, null, ENDED);
    assert job.getResult().getRows().get(0).getStatus() == SweepRow.StatusEnum.INVALID;
    SweepResult page = results.getSweepResult(job.getId(), 1, 2);
    assert page.getNextOffset() == 3;
    var point = json.convertValue(results.getSweepPoint(1, job.getId()), Instance.class);
    assert solved(point).getCost().equals(page.getRows().get(0).getCost());
    assert download(job.getId(), "csv", null).lines().count() == 6;
  }

  void importFiles() throws Exception {
    ImportJob job = imported(BOM);
    assert results.getImportResult(job.getId()).getInstance().getMaterials().size() == 1;
    assert solved(job.getResult().getInstance()).getStatus() == Plan.StatusEnum.OPTIMAL;
    assert content(results.downloadImportFiles(job.getId())).contains(BOM);
    Fault fault = imported(BOM.replace("9", "soon")).getError().getErrors().get(0);
    assert fault.getPlace().getRow() == 2;
  }

  void cancel() throws Exception {
    var endless = json.readValue(new File(inputs.get(0)), Instance.class);
    String id = submit.createSolve(endless, null, null, null, null).getId();
    assert refused(() -> results.getSolveResult(id, null)).getStatus() == 409;
    assert jobs.listJobs("solve", null, 1, null, null).getJobs().get(0).getId().equals(id);
    assert jobs.cancelJob(id, ENDED).getStatus() == Job.StatusEnum.CANCELLED;
    jobs.deleteJob(id);
    assert refused(() -> jobs.getJob(id, null)).getStatus() == 404;
  }

  void refusal() throws Exception {
    var steel = new Material().id("steel").leadTime(-1).holdingCost(BigDecimal.ONE);
    Problem problem = refused(() -> solved(new Instance().addMaterialsItem(steel)));
    assert problem.getErrors().get(0).getPointer().equals("/materials/0/lead_time");
  }

  void probes() throws Exception {
    var operation = new OperationApi(client);
    assert operation.getHealth().getStatus() == Health.StatusEnum.OK;
    assert operation.getReadiness().getStatus() == Health.StatusEnum.OK;
    assert operation.getMetrics().contains("pdsc_redis_up 1");
  }

  Plan solved(Instance instance) throws Exception {
    return submit.createSolve(instance, null, null, null, ENDED).getResult();
  }

  ImportJob imported(String table) throws Exception {
    return submit.createImport(saved(table), null, null, null, ENDED);
  }

  static List<File> saved(String table) throws Exception {
    Path file = Files.writeString(Files.createTempFile("table", ".csv"), table);
    file.toFile().deleteOnExit();
    return List.of(file.toFile());
  }

  String download(String id, String format, String table) throws Exception {
    return content(results.downloadJobResult(id, format, table, null, null, null));
  }

  static String content(File file) throws Exception {
    return Files.readString(file.toPath(), StandardCharsets.ISO_8859_1);
  }

  Problem refused(Callable<?> request) throws Exception {
    try {
      throw new AssertionError("It was answered with " + request.call());
    } catch (ApiException refusal) {
      return json.readValue(refusal.getResponseBody(), Problem.class);
    }
  }
}
