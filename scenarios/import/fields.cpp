// The headers are those of SAP, Business Central, Epicor, JobBOSS, Odoo, ERPNext and frePPLe, as captions in English
// and German and as field names. A header that ends in No., Number or ID is found without that ending too.
#include "scenarios/import/fields.hpp"

#include <algorithm>
#include <vector>

namespace shoptwin {
namespace {

using FieldType = Field::Type;
using FieldNeed = Field::Need;

constexpr std::string_view kOrderPartHeaders =
    "item itemcode partcode product productcode article sku pn | material partname itemtomanufacture productionitem "
    "source matnr plnbez artikel teil teile sach produkt produkte herkunfts producttmpl billofmaterial bom "
    "stueckliste";

const std::vector<Field>& order_fields() {
  static const std::vector<Field> fields{
      {"order", FieldType::name, FieldNeed::required,
       "workorder wo job productionorder prodorder shoporder manufacturingorder mo joborder ordername | "
       "fertigungsauftrag fertigungsauftrags fa auftrag auftrags aufnr reference referenz id name no"},
      {"part", FieldType::name, FieldNeed::required, kOrderPartHeaders},
      {"quantity", FieldType::whole, FieldNeed::expected,
       "qty orderqty orderquantity qtyordered quantityordered orderedqty openqty openquantity requiredqty qtyrequired "
       "plannedqty plannedquantity prodqty jobqty targetqty | qtytomanufacture quantitytomanufacture quantitytoproduce "
       "qtytoproduce makequantity makeqty productqty productionqty productionquantity targetquantity "
       "totalorderquantity "
       "totalquantity totalqty woqty quantitybase gamng auftragsmenge gesamtmenge sollmenge zuproduzierendemenge menge "
       "stueckzahl remainingquantity remainingqty remainingqtybase qtyremaining qtyopen restmenge offenemenge pieces "
       "pcs "
       "stueck units amount"},
      {"release", FieldType::instant, FieldNeed::optional,
       "releasedate releasetime released releasedon | start startdate earlieststart plannedstart plannedstartdate "
       "earlieststartdate basicstartdate startingdate startingdatetime releaseddate scheduledstartdate scheduledstart "
       "schedstart scheduleddate dateplannedstart datestart gstrp eckstarttermin eckstart starttermin startdatum "
       "freigabedatum geplantesdatum geplanterstart geplantesstartdatum"},
      {"due", FieldType::instant, FieldNeed::expected,
       "duedate datedue duetime dueby dueon deadline | requireddate requiredby reqdate reqby reqduedate needdate "
       "needby "
       "needbydate promisedate promiseddate deliverydate expecteddeliverydate shipdate datedeadline basicfinishdate "
       "gltrp faelligkeitsdatum faelligkeit faellig faelligam liefertermin lieferdatum frist eckendtermin eckende "
       "endtermin termin finishdate enddate plannedenddate endingdate enddatum"},
      {"release_clock", FieldType::time_of_day, FieldNeed::on_request, ""},
      {"due_clock", FieldType::time_of_day, FieldNeed::on_request, ""},
      {"material_date", FieldType::instant, FieldNeed::offered,
       "materialavailable materialavailabledate materialavailabilitydate materialreadydate materialdue "
       "materialduedate materialeta materialarrival materialarrivaldate mtldate matldate materialtermin "
       "materialverfuegbar materialverfuegbarab materialverfuegbarkeitsdatum | materialready materialbereitstellung "
       "materialbereitstellungsdatum mbdat"},
      {"priority", FieldType::whole, FieldNeed::optional, "prio pri | prioritaet aprio"},
      {"lot_size", FieldType::whole, FieldNeed::optional,
       "batchsize lotqty batchqty transferbatch transferqty | losgroesse"},
      {"at_setup", FieldType::whole, FieldNeed::optional, "currentsetup"},
      {"at_step", FieldType::name, FieldNeed::incidental,
       "| currentop currentoperation currentoper currentopr currentstep currentopseq currentseq currop curop curroper "
       "aktuellervorgang aktuellerarbeitsgang aktvorgang nextop nextoperation nextoper nextstep naechstervorgang "
       "naechsterarbeitsgang"},
      {"pieces_done", FieldType::whole, FieldNeed::optional,
       "pcsdone qtydone quantitydone doneqty qtycomplete qtycompleted completedqty | opqtycomplete opqtycompleted "
       "opqtydone"},
      {"back", FieldType::instant, FieldNeed::incidental,
       "| expectedback expectedbackdate dueback vendordue vendorduedate supplierdue supplierduedate expectedreturn "
       "expectedreturndate expectedreceiptdate rueckliefertermin zurueckam"},
      {"finished", FieldType::whole, FieldNeed::incidental,
       "| finishedquantity finishedqty finishedqtybase qtyfinished qtyreceived quantityreceived receivedqty "
       "receivedquantity manufacturedqty producedqty qtyproduced quantityproduced deliveredquantity quantitydelivered "
       "deliveredqty qtydelivered wemng geliefertemenge fertiggestelltemenge produziertemenge qtyshipped "
       "quantityshipped shippedqty shippedquantity"},
      {"customer", FieldType::name, FieldNeed::incidental,
       "| customername custname cust client soldtoparty soldto kundenname kunde kunden auftraggeber debitor"},
      {"after", FieldType::name, FieldNeed::incidental,
       "| afterorder predecessor predecessors waitsfor dependson vorgaenger"},
      {"parent", FieldType::name, FieldNeed::incidental,
       "| parentorder parentjob parentwo parentworkorder parentmo parentproductionorder superiororder maufnr "
       "uebergeordneterauftrag"},
      // In an export, a weight is in kilograms.
      {"weight", FieldType::amount, FieldNeed::on_request, ""},
      {"late_cost", FieldType::amount, FieldNeed::incidental, "| latecostperday penaltyperday"},
      {"remake", FieldType::flag, FieldNeed::incidental, ""},
  };
  return fields;
}

const std::vector<Field>& routing_fields() {
  static const std::vector<Field> fields{
      // In Odoo a work order is a step, so it comes last.
      {"order", FieldType::name, FieldNeed::incidental,
       "| manufacturingorder productionorder prodorder shoporder joborder job mo wo production fertigungsauftrag "
       "fertigungsauftrags fa auftrag auftrags aufnr workorder"},
      {"part", FieldType::name, FieldNeed::required,
       "item itemcode partcode product productcode article sku pn | material partname itemtomanufacture productionitem "
       "matnr plnbez artikel teil teile sach produkt routing arbeitsplan producttmpl producttemplate "
       "produktvorlage billofmaterial billofmaterials stueckliste bom"},
      {"step", FieldType::name, FieldNeed::optional,
       "opno operationno opseq operationseq oprseq operno seq sequence | operationperactivity activity vornr "
       "vorgangsno "
       "arbeitsgangno agno afo avo opr op oper operation vorgang arbeitsgang ag sequenz "
       "reihenfolge folge"},
      {"name", FieldType::name, FieldNeed::optional,
       "stepname opname operationname opdescription operationdescription | description operation operationshorttext "
       "opdesc opcode operationservice ltxa1 kurztextvorgang vorgangskurztext beschreibung bezeichnung kurztext "
       "vorgang "
       "arbeitsgang"},
      {"machine", FieldType::name, FieldNeed::required,
       "workcenter workcentre wc workctr resource resourcegroup machinegroup machines workstation | station "
       "workcenters workcentres workcentercode workcentername machinecenter resourcegrp wccode wcvendor "
       "workstationtype arbpl arbeitsplatz arbeitsplatzgruppe maschine maschinengruppe ressource no "
       "eligiblemachines candidatemachines allowedmachines possiblemachines compatiblemachines machineoptions "
       "machinelist machineids"},
      {"setup_time", FieldType::duration, FieldNeed::expected,
       "setup changeover changeovertime stdsetup estsetup | estset setuptimestd ruestzeit ruesten tr standardvalue1 "
       "vorgabewert1 vgw01"},
      {"time", FieldType::duration, FieldNeed::expected,
       "runtime run cycletime cycle piecetime unittime unitruntime processtime processingtime machiningtime stdrun "
       "| estrun machinetime prodstandard prodstd operationtime manualduration timecyclemanual defaultduration "
       "timecycle durationper stueckzeit zeitjeeinheit zeitprostueck bearbeitungszeit maschinenzeit taktzeit "
       "zykluszeit standarddauer te standardvalue2 vorgabewert2 vgw02 durationperunit manuelledauer proctime "
       "optime duration dauer",
       "machine maschine operation op process processing machining bearbeitung"},
      {"rate", FieldType::rate, FieldNeed::incidental, "| runrate productionrate prodrate output pph uph"},
      {"total_time", FieldType::duration, FieldNeed::incidental,
       "| estprod totalruntime totalrun expectedduration durationexpected erwartetedauer"},
      {"per", FieldType::whole, FieldNeed::incidental,
       "| basequantity baseqty basisquantity bmsch basismenge bezugsmenge"},
      {"lot_time", FieldType::duration, FieldNeed::optional, "batchtime fixedtime timeperlot | chargenzeit fixzeit"},
      {"fixed_time", FieldType::flag, FieldNeed::incidental, "| fixed isfixed isfixedtime fixzeit festezeit"},
      {"time_per_load", FieldType::duration, FieldNeed::incidental, "| timepercharge"},
      {"recipe", FieldType::name, FieldNeed::incidental, "| rezept"},
      {"send_ahead", FieldType::whole, FieldNeed::incidental,
       "| sendaheadqty sendaheadquantity minsendaheadqty transferbatch transferqty transferquantity weitergabemenge "
       "mindestweitergabemenge"},
      {"fixture", FieldType::name, FieldNeed::optional, "workholding jig"},
      {"tools", FieldType::name, FieldNeed::on_request, ""},
      {"tool_set", FieldType::name, FieldNeed::offered,
       "toollist toolslist requiredtools toolsrequired toolsneeded toolsused werkzeugliste werkzeugsatz "
       "benoetigtewerkzeuge | tools tool toolno toolnos toolnumbers toolids toolcode tooling cuttingtools werkzeuge "
       "werkzeug werkzeugno wkz"},
      {"tool_time", FieldType::duration, FieldNeed::offered,
       "timepertool cuttingtime cuttime schnittzeit eingriffszeit"},
      // In many systems, the time to prepare is the setup time.
      {"prepare_time", FieldType::duration, FieldNeed::offered,
       "preset presettime presetting presettingtime toolpresettime offlinesetup offlinesetuptime externalsetup "
       "externalsetuptime voreinstellzeit werkzeugvoreinstellzeit externeruestzeit | preparetime preptime "
       "preparationtime vorbereitungszeit"},
      {"crew", FieldType::name, FieldNeed::offered, "| crew crews team skill requiredskill laborskill qualifikation"},
      {"setup_crew", FieldType::name, FieldNeed::offered, "| setupcrew setupcrews setupskill setter einrichter"},
      {"people", FieldType::whole, FieldNeed::offered,
       "| people crew crewsize prodcrewsize operators numberofoperators numberofemployees workers anzahlmitarbeiter "
       "anzma"},
      {"pieces_per_load", FieldType::whole, FieldNeed::incidental, "| partsperload pcsperload"},
      {"scrap", FieldType::share, FieldNeed::optional,
       "scraprate scrapfactor | ausschuss ausschussfaktor ausschussquote"},
      {"rework", FieldType::share, FieldNeed::incidental, "| reworkshare reworkrate nacharbeit nacharbeitsquote"},
      {"rework_time", FieldType::duration, FieldNeed::incidental, "| nacharbeitszeit"},
      {"wait_time", FieldType::duration, FieldNeed::incidental,
       "| wait coolingtime cooltime dryingtime drytime curetime posttime liegezeit abkuehlzeit"},
      {"move_time", FieldType::duration, FieldNeed::incidental, "| move transporttime transfertime transportzeit"},
      {"lead_days", FieldType::whole, FieldNeed::incidental, "| daysout outsidedays leadtime lead vendorleadtime"},
      {"done", FieldType::whole, FieldNeed::incidental,
       "| opqtycomplete opqtycompleted opqtydone qtycomplete qtycompleted completedqty completedquantity "
       "quantitycompleted qtydone quantitydone actrunqty confirmedyield yield lmnga gutmenge rueckgemeldetegutmenge "
       "rueckgemeldetemenge"},
      {"closed", FieldType::flag, FieldNeed::incidental,
       "| opcomplete opcompleted operationcomplete opclosed operationclosed opstatus operationstatus routingstatus "
       "prodcomplete endrueckmeldung"},
  };
  return fields;
}

const std::vector<Field>& machine_fields() {
  static const std::vector<Field> fields{
      {"machine", FieldType::name, FieldNeed::required,
       "| workcenter workcentre wc workctr workcentercode resourcegroup resourcegrp machinegroup resource workstation "
       "workstationname arbpl arbeitsplatz arbeitsplatzgruppe maschinengruppe maschine no name code id "
       "machinename equipment asset"},
      {"work_centre", FieldType::name, FieldNeed::on_request, ""},
      {"count", FieldType::amount, FieldNeed::expected,
       "| numberofmachines noofmachines machinecount machines numberofindividualcapacities aznor "
       "anzahleinzelkapazitaeten anzahlmaschinen anzahl productioncapacity jobcapacity maximum qty quantity capacity "
       "kapazitaet"},
      {"calendar", FieldType::name, FieldNeed::optional,
       "| shopcalendarcode shopcalendar resourcecalendar factorycalendar shiftpattern shiftmodel kalid "
       "betriebskalender kalender schichtmodell"},
      {"shift_start", FieldType::time_of_day, FieldNeed::offered,
       "shiftbegin shiftfrom shiftstarttime schichtbeginn schichtanfang arbeitsbeginn | start starttime from begzt"},
      {"shift_end", FieldType::time_of_day, FieldNeed::offered,
       "shiftfinish shiftto shiftendtime schichtende arbeitsende | end endtime to finish endzt"},
      {"shift_days", FieldType::name, FieldNeed::offered,
       "workdays workingdays weekdays arbeitstage wochentage | days"},
      {"crew", FieldType::name, FieldNeed::optional, "| crews team"},
      {"setup_crew", FieldType::name, FieldNeed::optional, "| setupcrews"},
      {"attended", FieldType::flag, FieldNeed::optional, "| manned"},
      {"setup_time", FieldType::duration, FieldNeed::optional, "| setup changeover changeovertime timestart ruestzeit"},
      {"load_time", FieldType::duration, FieldNeed::optional, "| loadingtime"},
      {"tool_change_time", FieldType::duration, FieldNeed::optional, "| toolchange werkzeugwechselzeit"},
      {"efficiency", FieldType::share, FieldNeed::incidental,
       "| eff timeefficiency zeiteffizienz effizienz effektivitaet leistungsgrad zeitgrad"},
      {"magazine", FieldType::whole, FieldNeed::optional, "| magazinesize magazin"},
      {"tool_load_time", FieldType::duration, FieldNeed::offered,
       "toolload toolloading toolloadingtime magazineloadtime werkzeugbeladezeit werkzeugladezeit"},
      {"loaded", FieldType::name, FieldNeed::offered,
       "loadedtools toolsloaded toolsinmagazine currenttools magazinecontents magazinbelegung | loaded"},
      {"resident", FieldType::name, FieldNeed::offered,
       "residenttools standardtools permanenttools standardwerkzeuge stammwerkzeuge | resident"},
      {"hourly_rate", FieldType::amount, FieldNeed::optional,
       "| costperhour costshour rateperhour nethourrate hourrate machinerate machineburden prodburrate stundensatz "
       "maschinenstundensatz kostenprostunde"},
      {"daily_cost", FieldType::amount, FieldNeed::incidental, "| costperday kostenprotag"},
      {"cost_per_operation", FieldType::amount, FieldNeed::optional, ""},
      {"charge_pieces", FieldType::whole, FieldNeed::incidental, "| piecespercharge"},
      {"charge_wait", FieldType::duration, FieldNeed::incidental, ""},
      {"at_close", FieldType::name, FieldNeed::incidental, ""},
      {"pallets", FieldType::whole, FieldNeed::incidental, "| numberofpallets paletten"},
      {"pool", FieldType::whole, FieldNeed::offered,
       "palletpool palletpoolsize poolpallets palettenpool palettenspeicher | pool poolsize"},
      {"prove_out_time", FieldType::duration, FieldNeed::offered, "proveout provingout provingouttime einfahrzeit"},
      {"pallet_change_time", FieldType::duration, FieldNeed::incidental, "| palletchange palettenwechselzeit"},
      {"first_piece_machine", FieldType::name, FieldNeed::incidental, ""},
      {"first_piece_time", FieldType::duration, FieldNeed::incidental, ""},
  };
  return fields;
}

/// These also have the headers of process-mining logs, like Case ID and Activity.
const std::vector<Field>& log_fields() {
  static const std::vector<Field> fields{
      {"order", FieldType::name, FieldNeed::required,
       "| manufacturingorder productionorder prodorder shoporder joborder job mo wo case fertigungsauftrag "
       "fertigungsauftrags fa auftrag auftrags aufnr workorder"},
      {"part", FieldType::name, FieldNeed::optional,
       "item itemcode partcode product productcode article sku pn | material partname partdesc partdescription "
       "productionitem matnr artikel teil teile sach produkt"},
      {"quantity", FieldType::whole, FieldNeed::optional,
       "orderqty orderquantity workorderqty workorderquantity woqty jobqty prodqty qtyordered | targetquantity "
       "plannedqty qtytomanufacture gamng auftragsmenge sollmenge"},
      {"lot", FieldType::name, FieldNeed::incidental, ""},
      {"step", FieldType::name, FieldNeed::required,
       "opno operationno opseq operationseq oprseq operno | operationperactivity vornr vorgangsno arbeitsgangno agno "
       "afo "
       "avo opr op oper operation activity vorgang arbeitsgang ag seq"},
      {"machine", FieldType::name, FieldNeed::required,
       "workcenter workcentre wc workctr workstation | resourcegroup resourcegrp machinegroup resource station "
       "workcentercode machinecenter wccode arbpl arbeitsplatz maschine ressource"},
      {"start", FieldType::instant, FieldNeed::required,
       "starttime starttimestamp startdatetime actualstart actualstarttime clockin clockintime clockon startedat "
       "startingtime fromtime isdz startzeit | started begin beginn von from startdate datestart actualstartdate "
       "startdatum"},
      {"end", FieldType::instant, FieldNeed::required,
       "endtime endtimestamp enddatetime completetimestamp actualend actualendtime actualfinish finishtime clockout "
       "clockouttime clockoff endedat endingtime stoptime totime iedz endzeit | finish stop ende bis to enddate "
       "datefinished finishdate actualenddate enddatum"},
      {"start_day", FieldType::instant, FieldNeed::incidental,
       "| startdate actualstartdate clockindate isdd startdatum workdate date postingdate datum"},
      {"end_day", FieldType::instant, FieldNeed::incidental,
       "| enddate finishdate actualenddate clockoutdate iedd enddatum"},
      {"good", FieldType::whole, FieldNeed::optional,
       "goodqty qtygood goodquantity goodpieces | qtycompleted qtycomplete completedqty quantitycompleted qtydone "
       "confirmedyield yield outputquantity laborqty actrunqty qtyproduced lmnga gutmenge"},
      {"scrap", FieldType::whole, FieldNeed::optional,
       "scrapqty qtyscrap scrapquantity scrapped qtyscrapped | qtyrejected rejectedqty rejects confirmedscrap "
       "actscrapqty xmnga ausschuss ausschussmenge"},
      {"kind", FieldType::name, FieldNeed::optional, "| reporttype labortype bookingtype rueckmeldeart"},
      {"person", FieldType::name, FieldNeed::incidental,
       "| employee worker operator personnel pernr personal mitarbeiter werker"},
      {"reversed", FieldType::flag, FieldNeed::incidental,
       "| isreversed reversal reversalindicator cancelled canceled void voided stokz storniert storno "
       "stornokennzeichen"},
  };
  return fields;
}

const std::vector<Field>& tool_fields() {
  static const std::vector<Field> fields{
      {"tool", FieldType::name, FieldNeed::required,
       "| toolno toolcode toolname werkzeug wkz werkzeugname t ident item itemcode article artikel no code id name "
       "tooldescription description bezeichnung number"},
      {"life", FieldType::duration, FieldNeed::expected,
       "toollife standzeit | lifetime toollifetime lifelimit toollifelimit maxlife maxtoollife expectedlife ratedlife "
       "sollstandzeit maxstandzeit"},
      {"replace_time", FieldType::duration, FieldNeed::optional,
       "replacementtime | replace replacement changetime wechselzeit austauschzeit"},
      {"price", FieldType::amount, FieldNeed::optional,
       "| toolprice toolcost priceeach costeach unitprice unitcost preis stueckpreis einzelpreis werkzeugpreis "
       "werkzeugkosten cost standardcost kosten priceeur priceusd price€ preiseur preis€"},
      {"cost_per_operation", FieldType::amount, FieldNeed::optional, ""},
      {"count", FieldType::whole, FieldNeed::optional,
       "copies | numberofcopies noofcopies toolcount numberoftools exemplare anzahl qty quantity menge number"},
      // A `Sister Tool` is the name of another tool, and no number of them.
      {"sisters", FieldType::whole, FieldNeed::incidental,
       "| sistertools numberofsisters noofsisters sistercount schwesterwerkzeuge anzahlschwesterwerkzeuge schwestern"},
      {"on_hand", FieldType::whole, FieldNeed::optional,
       "| qtyonhand quantityonhand onhandqty onhandquantity stock instock stockqty qtyinstock inventory bestand "
       "lagerbestand"},
  };
  return fields;
}

/// A table with a column for each period has no `period`, and as many columns of `pieces`.
const std::vector<Field>& demand_fields() {
  static const std::vector<Field> fields{
      {"part", FieldType::name, FieldNeed::required,
       "item itemcode partcode product productcode article sku pn | material partname itemname productname matnr "
       "artikel "
       "teil teile sach produkt parts items products rowlabels zeilenbeschriftungen"},
      {"period", FieldType::period, FieldNeed::optional,
       "month week quarter monthno weekno calendarmonth calendarweek isoweek yearmonth yearpermonth monthperyear "
       "monthyear "
       "yearweek forecastmonth forecastperiod bucket periode monat woche kalenderwoche kw cw wk quartal zeitraum | "
       "forecastdate periodstart weekof weekstarting weekcommencing weekending date datum planungsdatum bedarfstermin "
       "startdate duedate deliverydate"},
      {"year", FieldType::whole, FieldNeed::optional, "calendaryear jahr kalenderjahr"},
      {"pieces", FieldType::amount, FieldNeed::optional,
       "forecastqty forecastquantity forecastquantitybase demandqty demandquantity prognosemenge bedarfsmenge "
       "planmenge | "
       "quantity qty menge pcs stueck stueckzahl units plannedqty plannedquantity planqty forecast demand bedarf "
       "prognose "
       "absatz volume plan"},
      {"customer", FieldType::name, FieldNeed::incidental,
       "| customername custname cust client account soldtoparty soldto shipto kundenname kunde kunden debitor region "
       "market country channel"},
      {"lot_size", FieldType::whole, FieldNeed::optional, "batchsize lotqty batchqty lot batch | losgroesse"},
      {"lead_time", FieldType::duration, FieldNeed::optional, "lead | durchlaufzeit vorlaufzeit"},
      {"late_cost", FieldType::amount, FieldNeed::optional, "| latecostperday penaltyperday"},
  };
  return fields;
}

}  // namespace

std::span<const Field> fields_of(TableKind kind) {
  constexpr std::array kFields{order_fields, routing_fields, machine_fields, log_fields, tool_fields, demand_fields};
  return kFields[static_cast<std::size_t>(kind)]();
}

const Field* field_of(TableKind kind, std::string_view key) {
  const std::span<const Field> fields = fields_of(kind);
  const auto found = std::ranges::find(fields, key, &Field::key);
  return found == fields.end() ? nullptr : &*found;
}

}  // namespace shoptwin
